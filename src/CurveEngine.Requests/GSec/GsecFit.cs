using CurveEngine.Files;
using CurveEngine.GSec;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Requests;

/// <summary>The fit alone, on a file of ready inputs, and a curve's distance from a published one.</summary>
internal static class GsecFit
{
    private static readonly string[] Written = [Report.Summary, "curve", "inputs"];

    public static Report Run(
        Call call, InputFields input, string path, Market market, double? overnightPct, GsecSettings settings,
        string? outPath)
    {
        var table = call.ReadQuoteFile(call.Files.Open(path, input.Reading(call) with { Market = market }));
        var day = input.Day(call, table);
        var (date, settle) = (day.TradeDate(market), day.SettlementDate(market));
        var (inputs, rejected) = (new List<CurveInput>(), table.Rejected.ToList());
        foreach (var row in table.RowsOf(date))
        {
            try
            {
                var quote = row.Quote ?? throw new InputException("price or yield is missing");
                if (row.Instrument.Type == InstrumentType.Deposit && overnightPct is null)
                    overnightPct = quote.On(QuoteSide.Mid);
                else
                    inputs.Add(
                        CurveInput.Of(new(row.Instrument, market, settle, settings.YieldConvention), PriceSource.Given, quote));
            }
            catch (InputException error)
            {
                rejected.Add(new(row.Instrument.Id, row.Line, error.Message));
            }
        }

        CallLimits.Require(inputs.Count, call.Limits.MaxComparedQuotes, "inputs");
        input.Review(call, table.Name, table.Warnings, rejected);
        var fit = FittedCurve.Of(
            inputs, overnightPct is { } pct ? Require.Within(pct, -10, 50, "the overnight rate") : null, settings.Spline);
        var report = new Report()
            .Add("date", date)
            .Add("settlement", settle)
            .Add("used", inputs.Count)
            .Add("rmse_bp", fit.RmseBp, GsecTables.Four)
            .Add("squared_price_errors", fit.SquaredPriceErrors)
            .Add("penalty", fit.Curve.Penalty)
            .Add("iterations", fit.Iterations)
            .Add("curve", GsecTables.Curve(fit.Curve, settings).Brief())
            .Add("inputs", GsecTables.Inputs(date, fit))
            .Add("excluded", ReportTable.OfExcluded(rejected));
        if (outPath is not null)
            GsecOutput.Write(outPath, date, Written.Select(name => (name, report.Table(name))));
        return report;
    }

    /// <summary>Ours less the published, at the tenors that the report's curve shares with it.</summary>
    public static Report Distance(ReportTable curve, PublishedPoint[] published)
    {
        double[] Column(string name) =>
            [.. curve.Columns.Single(column => column.Name == name).Cells.Select(cell => cell as double? ?? double.NaN)];
        var ours = Column("tenor").Zip(Column("zero_semi"), Column("par_semi"));
        var gaps = ours.Join(published, our => our.First, their => their.Tenor, (our, their) =>
            (their.Tenor, ZeroBp: 100 * (our.Second - their.ZeroPct), ParBp: 100 * (our.Third - their.ParPct))).ToArray();
        if (gaps.Length == 0)
            throw new InputException("the published curve has none of our tenors, which are whole quarters of a year");
        return new Report()
            .Add("par_rmse_bp", Math.Sqrt(gaps.Average(gap => gap.ParBp * gap.ParBp)), "F2")
            .Add("par_largest_bp", gaps.Max(gap => Math.Abs(gap.ParBp)), "F2")
            .Add("zero_rmse_bp", Math.Sqrt(gaps.Average(gap => gap.ZeroBp * gap.ZeroBp)), "F2")
            .Add("zero_largest_bp", gaps.Max(gap => Math.Abs(gap.ZeroBp)), "F2")
            .Add("gaps", ReportTable.Of(gaps)
                .Column("tenor", gap => gap.Tenor, "F2")
                .Column("zero_bp", gap => gap.ZeroBp, "F2")
                .Column("par_bp", gap => gap.ParBp, "F2")
                .Hidden());
    }
}
