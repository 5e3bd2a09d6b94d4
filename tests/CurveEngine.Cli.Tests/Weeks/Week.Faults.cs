using CurveEngine.Instruments;
using CurveEngine.Live;

namespace CurveEngine.Cli.Tests.Weeks;

internal sealed partial class Week
{
    private const long NsPerHour = 3_600 * UnixTime.NsPerSecond;

    private static readonly string[] Edits = ["curve added", "curve renamed", "fixings file grown", "clock ahead", "no edit"];

    private double WildBp() => (_random.Next(2) == 0 ? 1 : -1) * 12 * Math.Pow(30, _random.NextDouble());

    private async Task SendFaultsAsync()
    {
        async Task Sometimes(string what, double timesADay, Func<Instrument, IEnumerable<Tick>> ticks)
        {
            if (Happens(what, timesADay))
            {
                var terms = Shuffled()[0];
                await SendAsync($"{what} ({terms.Id})", [.. ticks(terms)]);
            }
        }

        var swaps = _market.Swaps.Where(terms => terms.Type == InstrumentType.Ois);
        await Sometimes("a wild print", 30, terms => [Tick(terms, WildBp())]);
        await Sometimes("a wild print, repeated", 10, terms => Enumerable.Repeat(Tick(terms, WildBp()), 12));
        await Sometimes("three swaps at 0", 2, _ => swaps.Skip(2).Take(3).Select(terms => Tick(terms, Quote.Rate(0))));
        await Sometimes("five bonds 20 points off", 2, _ =>
            _market.Bonds[1..6].Select(terms => Tick(terms, Quote.Price(_market.QuoteOf(terms).Value - 20 ?? 0))));
        await Sometimes(
            "rates as fractions", 2, _ => swaps.Select(terms => Tick(terms, Quote.Rate(_market.RatePct(terms) / 100))));
        await Sometimes(
            "yields as prices", 2, _ => _market.Bonds.Select(terms => Tick(terms, Quote.Price(_market.RatePct(terms)))));
        await Sometimes(
            "a stamp four weeks ahead", 2, terms => [Tick(terms) with { TimeUnixNs = NowUnixNs + (672 * NsPerHour) }]);
        await Sometimes("an unknown id, ahead", 2, _ => [new("unknown", Quote.Rate(4), NowUnixNs + (672 * NsPerHour))]);
        await Sometimes("a stamp in the wrong zone", 2, terms =>
            [Tick(terms) with { TimeUnixNs = NowUnixNs + (_random.GetItems([-5, 1, 4, 9], 1)[0] * NsPerHour) }]);

        var (last, saturday) = (_fixedBefore.AddDays(-7), _market.Today.AddDays(-1 - (int)_market.Today.DayOfWeek));
        await Sometimes("impossible fixings", 1, _ =>
            [Fixing(last, 433), Fixing(last, 0.0433), Fixing(saturday, 5), Fixing(_market.Today.AddDays(28), 5)]);
        if (Happens("a week-old tick in a new session", 2))
        {
            var old = Tick(Shuffled()[0], 7) with { TimeUnixNs = NowUnixNs - (168 * NsPerHour) };
            var batch = new TickBatch([old], _random.Next(2) == 0 ? "feed" : "spare") { Session = "old" };
            Judge.See(await _server.PublishAsync(batch), "a week-old tick");
        }
    }

    /// <summary>Takes the server down for seconds or hours, and maybe edits its files meanwhile.</summary>
    private async Task<bool> TryOutageAsync()
    {
        if (!Happens("restart", 1.5))
            return false;
        await _server.StopAsync(isKill: _random.Next(2) == 0);
        for (var steps = (int)Math.Pow(1_000, _random.NextDouble()); steps > 0; steps--)
            _market.Pass(StepSeconds);

        var (edit, (name, market)) = (_random.Next(Edits.Length), _curves.ElementAt(_random.Next(2)));
        var what = Edits[edit];
        Counts[what] = Counts.GetValueOrDefault(what) + 1;
        if (edit == 1)
            _curves.Remove(name);
        if (edit == 1 || (edit == 0 && _curves.Count < 4))
            _curves[$"{market}-{_session}"] = market;
        if (edit == 2)
            WriteFixings();
        await (edit == 3 && _isWallClock ? StartWithWrongClockAsync() : StartAsync());
        if (edit == 1)
            Judge.See(await _server.SubmitAsync(new Redefinition(new DeleteCurve(name))), "deleting the old curve");

        var known = _server.Engine.Current.Curves.Last(curve => curve.Snapshot.Source.Day.Market.Name == TrueMarket.Sofr);
        Assert.Equal(
            _market.FixingsBefore(_fixedBefore).OrderBy(one => one.Key),
            known.Snapshot.Source.Definition.Fixings.RatesPct.OrderBy(one => one.Key));
        return true;
    }

    /// <summary>A year ahead is refused. Three weeks are not, and the operator then sets the journal back.</summary>
    private async Task StartWithWrongClockAsync()
    {
        _server.ClockError = TimeSpan.FromDays(365);
        Assert.Equal(ExitCode.BadInput, await _server.StartAsync());
        _server.ClockError = TimeSpan.FromDays(21);
        await StartAsync();
        await _server.StopAsync(isKill: false);

        _server.ClockError = TimeSpan.Zero;
        Assert.Equal(ExitCode.BadInput, await _server.StartAsync());
        Assert.Contains("--reset-clock", _server.Messages, StringComparison.Ordinal);
        await StartAsync("--reset-clock");
    }
}
