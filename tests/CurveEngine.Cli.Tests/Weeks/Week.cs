using System.Globalization;
using CurveEngine.Instruments;
using CurveEngine.Live;

namespace CurveEngine.Cli.Tests.Weeks;

/// <summary>
/// One seed's twelve days: a server that an operator runs, restarts and edits, on a feed with every kind of fault.
/// </summary>
internal sealed partial class Week : IAsyncDisposable
{
    private const int StepSeconds = 20;
    private const int ShutStepSeconds = 600;
    private const string Unquoted = "OIS-5Y";

    private readonly Random _random;
    private readonly TrueMarket _market;
    private readonly SimulatedServer _server;
    private readonly bool _isWallClock;
    private readonly DateOnly _firstDate;
    private readonly Dictionary<string, string> _curves = new() { ["bonds"] = TrueMarket.Treasury, ["sofr"] = TrueMarket.Sofr };
    private DateOnly _fixedBefore;
    private int _session;

    public Week(int seed)
    {
        (_random, _isWallClock) = (new(seed), seed % 2 == 0);
        _market = new(2023 + (seed / 2 % 4), _random);
        (_server, Judge, _firstDate, _fixedBefore) = (new(() => _market.Moment), new(_market), _market.Today, _market.Today);
    }

    public Judge Judge { get; }

    /// <summary>How often each kind of fault and edit came.</summary>
    public Dictionary<string, int> Counts { get; } = [];

    private long NowUnixNs => UnixTime.Ns(_market.Moment);

    public async Task RunAsync()
    {
        var year = _market.Now.Year;
        _server.Write("us-treasury.csv", _market.Table(_market.Bonds, Unquoted));
        _server.Write("usd-sofr.csv", _market.Table(_market.Swaps, Unquoted));
        _server.Write(
            "book.csv",
            "id,type,start,maturity,face,contracts,notional,fixed_rate\nT2,,,,4e7,,,\nT10,,,,-2e7,,,\nOIS-10Y,,,,,,1e7,\n"
            + $"SR3Z{year % 100},,,,,200,,\nseasoned,ois,{year}-02-15,{year + 5}-02-15,,,2e7,4\n");
        WriteFixings();
        await StartAsync();
        await SendAsync("a wild first print", Tick(_market.Swaps.Single(terms => terms.Id == Unquoted), Quote.Rate(0.04)));

        for (var wasOpen = false; _market.Today < new DateOnly(year, 6, 24) && Judge.Faults.Count < 5;)
        {
            if (_market.IsOpen)
                await (wasOpen ? StepAsync() : ReopenAsync());
            else
                Judge.See(await _server.SubmitAsync(new TimerEvent()), "a silence");
            wasOpen = _market.IsOpen && !await TryOutageAsync();
            _market.Pass(_market.IsOpen || _market.Now.Minute % 10 > 0 || _market.Now.Second > 0 ? StepSeconds : ShutStepSeconds);
        }
    }

    public ValueTask DisposeAsync() => _server.DisposeAsync();

    private bool Happens(string what, double timesADay)
    {
        if (_random.NextDouble() >= timesADay * StepSeconds / (12 * 3_600.0))
            return false;
        Counts[what] = Counts.GetValueOrDefault(what) + 1;
        return true;
    }

    private Tick Tick(Instrument terms, Quote quote) => new(terms.Id, quote, NowUnixNs);

    private Tick Tick(Instrument terms, double offBp = 0) =>
        Tick(terms, _market.QuoteOf(terms, offBp + (0.1 * _market.Normal())));

    private Instrument[] Shuffled()
    {
        Instrument[] traded = [.. _market.Bonds, .. _market.TradedSwaps];
        _random.Shuffle(traded);
        return traded;
    }

    private async Task SendAsync(string what, params Tick[] ticks) =>
        Judge.See(await _server.PublishAsync(new(ticks, "feed") { Session = $"{_session}" }), what);

    /// <summary>After any silence the quotes come back one by one, each with an update of its own.</summary>
    private async Task ReopenAsync()
    {
        foreach (var terms in Shuffled())
            await SendAsync($"the first tick of {terms.Id}", Tick(terms));
    }

    private async Task StepAsync()
    {
        await PublishFixingsAsync();
        if (Happens("real jump", 0.7))
        {
            _market.Jump(_random.Next(15, 101));
            Judge.NoteJump();
            await SendAsync("a jump", Tick(_market.Bonds[_random.Next(2, 14)]), Tick(_market.Swaps[_random.Next(7, 14)]));
        }

        await SendFaultsAsync();
        var ticks = Shuffled().Where(_ => _random.Next(2) == 0).Select(terms => Tick(terms));
        Judge.See(await _server.PublishAsync(new([.. ticks], "feed") { Session = $"{_session}" }), "sound ticks", isSound: true);
        if (_market.Now is { Minute: 0, Second: 0 })
        {
            foreach (var found in new BasinWatch().Search(_server.Engine.Current))
                Judge.See(await _server.SubmitAsync(found), "a better minimum");
        }
    }

    /// <summary>At 08:00, or now and then hours late, or a little wrong and corrected.</summary>
    private async Task PublishFixingsAsync()
    {
        if (_fixedBefore == _market.Today || _market.Now.Hour is < 8 or > 16
            || (_market.Now.Hour < 11 && _market.Today.Day % 5 == 0))
            return;
        foreach (var (date, ratePct) in _market.FixingsBefore(_market.Today).Where(fixing => fixing.Key >= _fixedBefore))
        {
            await SendAsync("a fixing", Fixing(date, ratePct + 0.03));
            await SendAsync("its correction", Fixing(date, ratePct));
        }

        _fixedBefore = _market.Today;
    }

    private Tick Fixing(DateOnly date, double ratePct) => new("SOFR", Quote.Rate(ratePct), NowUnixNs) { FixingDate = date };

    /// <summary>The file has each fixing as it was first published.</summary>
    private void WriteFixings() => _server.Write("fixings.csv", "date,rate\n" + string.Concat(
        _market.FixingsBefore(_fixedBefore).Select(one => string.Create(
            CultureInfo.InvariantCulture, $"{one.Key:O},{one.Value + (one.Key >= _firstDate ? 0.03 : 0):0.##}\n"))));

    private async Task StartAsync(params string[] flags)
    {
        var curves = _curves.Select(curve => $$"""
            { "name": "{{curve.Key}}", "market": "{{curve.Value}}", "quotes": "{{curve.Value}}.csv",
              {{(curve.Value == TrueMarket.Sofr ? "\"fixings\": \"fixings.csv\"" : "\"method\": \"svensson\"")}} }
            """);
        var clock = _isWallClock ? "\"clock\": \"wall\"" : $"\"clock\": \"feed\", \"date\": \"{_firstDate:O}\"";
        _server.Write("config.json", $$"""
            { {{clock}}, "curves": [{{string.Join(',', curves)}}], "portfolios": [{ "name": "book", "positions": "book.csv" }] }
            """);
        Assert.True(await _server.StartAsync(flags) == 0, _server.Messages);
        _session++;
        if (_server.ClockError == TimeSpan.Zero)
            Judge.See(_server.Engine.Current, "a start");
    }
}
