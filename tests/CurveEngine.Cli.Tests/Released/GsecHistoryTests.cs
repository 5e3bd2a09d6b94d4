using System.Text.Json;
using CurveEngine.Files;
using CurveEngine.GSec;

namespace CurveEngine.Cli.Tests;

/// <summary>
/// <c>gsec-history-1</c> is what release 0.1.0 wrote for <c>gsec samples/gsec --from 2025-06-12 --to 2025-06-17</c>. Users have
/// such folders, so it is never written again.
/// </summary>
public sealed class GsecHistoryTests : IDisposable
{
    private static readonly string[] DayFiles = [.. Directory.GetFiles(Released.PathOf("gsec-history-1")).Order()];

    private readonly DirectoryInfo _copy = Directory.CreateTempSubdirectory("curve-engine-");

    public GsecHistoryTests()
    {
        foreach (var file in DayFiles)
            File.Copy(file, Path.Combine(_copy.FullName, Path.GetFileName(file)));
    }

    public void Dispose() => _copy.Delete(recursive: true);

    [Fact]
    public void Every_value_of_version_1_is_read()
    {
        using var history = HistoryFolder.OpenToRead(_copy.FullName);
        var days = history.Read(DateOnly.MinValue, DateOnly.MaxValue);
        Assert.Equal([12, 13, 16, 17], days.Select(day => day.Date.Day));
        foreach (var (file, day) in DayFiles.Zip(days))
            Assert.Equal(JsonSerializer.Serialize(Stored(file)), JsonSerializer.Serialize(InVersion1(day)));
    }

    [Fact]
    public void The_next_day_goes_on_from_version_1()
    {
        var last = Stored(DayFiles[^1]);
        var next = Run.Json("gsec {} --date 2025-06-18 --history {}", TestFiles.Sample("gsec"), _copy.FullName);
        double StoredBp(int year) =>
            last.GetProperty("factors").Rows("tenors").Single(tenor => tenor.Number("year") == year).Number("factor_bp");

        Assert.Empty(next.Rows("warnings"));
        Assert.Equal(StoredBp(2042), next.Row("valuation", "SIM-8.30-2042").Number("factor_bp"));
        Assert.Equal(
            last.GetProperty("factors").Row("bonds", "SIM-7.40-2035").Number("factor_bp"),
            next.Row("valuation", "SIM-7.40-2035").Number("factor_bp"));
        Assert.Equal(
            last.Rows("nodal").Select(point => (point.Text("id"), point.Text("class"), point.Text("from"))),
            next.Rows("nodal").Select(point => (point.Text("id"), point.Text("class"), point.Text("from_date"))));
        Assert.Equal("SIM-6.30-2035", next.Rows("restarts")[0].Text("new_id"));
    }

    private static JsonElement Stored(string file) => JsonElement.Parse(File.ReadAllText(file)).GetProperty("day");

    // The names are spelled out, so that they do not follow a renamed property.
    private static object InVersion1(DayRecord day) => new
    {
        date = day.Date,
        activity = day.Activity.Select(one =>
            new { id = one.Id, turnover = InVersion1(one.Turnover), last_yield_pct = one.LastYieldPct }),
        nodal = day.Nodal.Select(one =>
            new { year = one.Year, id = one.Id, @class = Names.Of(one.Class), from = one.From, is_new_issue = one.IsNewIssue }),
        ratios = day.Ratios.Select(one =>
            new { month = one.Month, trade_ratio = one.TradeRatio, volume_ratio = one.VolumeRatio }),
        limits = day.Limits is { } limits ? InVersion1(limits) : null,
        marks = day.Marks.Select(one => new
        {
            id = one.Id,
            yield_pct = one.YieldPct,
            model_yield_pct = one.ModelYieldPct,
            source = Names.Of(one.Source),
            spread_bp = one.SpreadBp,
            is_observed = one.IsObserved,
        }),
        factors = new
        {
            date = day.Factors.Date,
            tenors = day.Factors.Tenors.Select(one =>
                new { year = one.Year, factor_bp = one.FactorBp, restarted = one.Restarted }),
            bonds = day.Factors.Bonds.Select(one => new { id = one.Id, factor_bp = one.FactorBp, days = one.Days }),
        },
        restarts = day.Restarts.Select(one => new
        {
            year = one.Year,
            new_id = one.NewId,
            date = one.Date,
            spreads = one.Spreads.Select(start => new { id = start.Id, spread_bp = start.SpreadBp }),
            has_traded = one.HasTraded,
        }),
    };

    private static object InVersion1(Turnover turnover) => new { trades = turnover.Trades, volume_crore = turnover.VolumeCrore };
}
