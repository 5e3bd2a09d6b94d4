using System.Globalization;
using CurveEngine.Instruments;
using CurveEngine.Live;

namespace CurveEngine.Cli.Tests.Weeks;

/// <summary>What an operator's edits of the files do at a restart, on the wall's clock.</summary>
public sealed class RestartEditTests : IAsyncLifetime, IAsyncDisposable
{
    private static readonly string[] Ids = ["OIS-1Y", "OIS-2Y", "OIS-5Y", "OIS-10Y", "OIS-30Y"];

    private readonly SimulatedServer _server;
    private DateTimeOffset _now = new(2025, 1, 15, 15, 0, 0, TimeSpan.Zero);

    public RestartEditTests() => _server = new(() => _now);

    public async Task InitializeAsync()
    {
        _server.Write("swaps.csv", "id,type,maturity,rate\n" + string.Concat(Ids.Select(id => $"{id},ois,{id[4..]},4\n")));
        _server.Write("book.csv", "id,notional\nOIS-5Y,1e7\n");
        _server.Write("fixings.csv", "date,rate\n2025-01-13,4.29\n");
        await RestartAsync(TimeSpan.Zero, "sofr");
    }

    public ValueTask DisposeAsync() => _server.DisposeAsync();

    Task IAsyncLifetime.DisposeAsync() => DisposeAsync().AsTask();

    [Theory]
    [InlineData("sofr", "added")]
    [InlineData("renamed")]
    public async Task A_new_curve_takes_the_ticks_and_their_age_and_not_the_files_old_prices(params string[] names)
    {
        await _server.PublishAsync(new([.. Ids.Select(id => new Tick(id, Quote.Rate(4.3)))], "feed"));
        await RestartAsync(TimeSpan.FromDays(7), names);
        Assert.All(_server.Engine.Current.Curves, curve =>
        {
            Assert.Equal(CurveStatus.Stale, curve.Status);
            Assert.All(curve.Snapshot.Quotes, quote => Assert.Equal(4.3, quote.Quoted));
        });
    }

    [Fact]
    public async Task A_portfolio_and_its_profit_follow_a_renamed_curve()
    {
        await _server.PublishAsync(new([.. Ids.Select(id => new Tick(id, Quote.Rate(4.3)))], "feed"));
        var loss = _server.Engine.Current.Portfolio("book").Totals.Pv;
        Assert.InRange(loss, -140_000, -130_000);
        await RestartAsync(TimeSpan.FromMinutes(1), "renamed");
        Assert.Contains("'renamed' takes the place of 'sofr'", _server.Messages, StringComparison.Ordinal);
        Assert.Equal(["renamed"], _server.Engine.Current.Catalog.Portfolios[0].CurveNames);

        var frame = await _server.SubmitAsync(new Redefinition(new DeleteCurve("sofr")));
        var book = frame.Portfolio("book");
        Assert.Equal(loss, book.Totals.Pv, 1e-3);
        Assert.Equal(loss, book.Analysis(frame).ProfitSince(Assert.IsType<Risk.RiskAnalysis>(book.Mark)).Total, 1e-3);
    }

    [Fact]
    public async Task The_feeds_correction_of_a_fixing_stands_until_that_very_row_is_edited()
    {
        async Task<double> FixingAfterAsync(double rowPct, string moreRows)
        {
            _server.Write(
                "fixings.csv", string.Create(CultureInfo.InvariantCulture, $"date,rate\n{moreRows}2025-01-13,{rowPct}\n"));
            await RestartAsync(TimeSpan.FromMinutes(1), "sofr");
            return _server.Engine.Current.Catalog.Curves[0].Definition.Fixings.RatesPct[Date("2025-01-13")];
        }

        await _server.PublishAsync(new([new("SOFR", Quote.Rate(4.31)) { FixingDate = Date("2025-01-13") }], "feed"));
        Assert.Equal(4.31, await FixingAfterAsync(4.29, "2025-01-10,4.3\n"));
        Assert.Equal(4.32, await FixingAfterAsync(4.32, "2025-01-10,4.3\n"));
        Assert.Equal(4.32, await FixingAfterAsync(4.32, "2025-01-08,4.3\n2025-01-10,4.3\n"));
    }

    [Fact]
    public async Task A_clock_a_year_ahead_is_refused_and_a_journal_that_went_there_comes_back()
    {
        await _server.StopAsync(isKill: false);
        _server.ClockError = TimeSpan.FromDays(365);
        Assert.Equal(ExitCode.BadInput, await _server.StartAsync());
        Assert.Equal(0, await _server.StartAsync("--reset-clock"));
        await _server.PublishAsync(new([.. Ids.Select(id => new Tick(id, Quote.Rate(4.01), UnixTime.Ns(_server.GetUtcNow())))]));
        await _server.StopAsync(isKill: true);

        _server.ClockError = TimeSpan.Zero;
        Assert.Equal(ExitCode.BadInput, await _server.StartAsync());
        Assert.Equal(0, await _server.StartAsync("--reset-clock"));
        var curve = _server.Engine.Current.Curves[0];
        Assert.Equal((Date("2025-01-15"), CurveStatus.Stale), (curve.Snapshot.Source.Day.TradeDate, curve.Status));

        await _server.PublishAsync(new([.. Ids.Select(id => new Tick(id, Quote.Rate(4.02), UnixTime.Ns(_now)))]));
        await RestartAsync(TimeSpan.FromSeconds(1), "sofr");
        curve = _server.Engine.Current.Curves[0];
        Assert.Equal((4.02, CurveStatus.Live), (curve.Snapshot.Quotes[0].Quoted, curve.Status));
    }

    private async Task RestartAsync(TimeSpan after, params string[] names)
    {
        await _server.StopAsync(isKill: true);
        _now += after;
        var curves = names.Select(name =>
            $$"""{ "name": "{{name}}", "market": "usd-sofr", "quotes": "swaps.csv", "fixings": "fixings.csv" }""");
        _server.Write("config.json", $$"""
            { "clock": "wall", "curves": [{{string.Join(',', curves)}}],
              "portfolios": [{ "name": "book", "positions": "book.csv" }] }
            """);
        Assert.True(await _server.StartAsync() == 0, _server.Messages);
    }
}
