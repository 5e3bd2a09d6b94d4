using CurveEngine.Curves;
using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.MoneyMarket;

namespace CurveEngine.Requests;

/// <summary>The parts of <c>strip</c>'s report.</summary>
internal static class StripTables
{
    private const double HedgedNotional = 100_000_000;

    public static ReportTable Futures(StripReport strip, DiscountCurve curve) => ReportTable.Of(strip.Contracts)
        .Column("id", one => one.Id)
        .Column("start", one => one.Contract.Start)
        .Column("end", one => one.Contract.End)
        .Column("price", one => one.Price, "F4")
        .Column("convexity_bp", one => one.ConvexityBp, "F2")
        .Column("forward_pct", one => one.ForwardPct, "F4")
        .Column("discount_factor", one => curve.DiscountFactor(one.Contract.End), "F8")
        .Column("contracts_per_100m", one => HedgeRatio(one.Contract, curve), "F2")
        .Column("error_bp", one => 100 * (one.Price - one.ModelPrice), "F2")
        .Detail("used", one => one.IsUsed)
        .Detail("code", one => one.Contract.Code)
        .Detail("serial", one => one.Contract.IsSerial)
        .Detail("last_trading_day", one => one.Contract.LastTradingDay)
        .Detail("model_price", one => one.ModelPrice, "F4");

    public static ReportTable Runs(IEnumerable<ContractRun> runs) => ReportTable.Of(runs)
        .Column("name", run => run.Name)
        .Column("first", run => run.First.Code)
        .Column("last", run => run.Last.Code)
        .Column("price", run => run.Price, "F4")
        .Column("rate_pct", run => 100 - run.Price, "F4");

    public static ReportTable Rates(IEnumerable<StripRate> rates) => ReportTable.Of(rates)
        .Column("start", rate => rate.Start)
        .Column("end", rate => rate.End)
        .Column("simple_pct", rate => rate.SimplePct)
        .Column("semiannual_pct", rate => rate.SemiannualPct);

    /// <summary>The rates that the first pack and each bundle lock in.</summary>
    public static IEnumerable<StripRate> YearlyRates(StripReport strip, DiscountCurve curve) =>
        strip.Packs.Take(1).Concat(strip.Bundles)
            .Select(run => StripRate.Of(curve, DateMath.Later(run.First.Start, curve.Date), run.Last.End));

    /// <summary>A table that <c>fit --market usd-sofr</c> reads.</summary>
    public static ReportTable Converted(StripReport strip, Call call)
    {
        var isConverted = strip.Contracts.ToLookup(one => one.Contract.BecameSofr);
        if (!isConverted[true].Any())
            throw new InputException("--to-sr3: only Eurodollar contracts that expired after 2023-06-30 were converted");
        if (isConverted[false].Any())
            call.Note($"{Names.Some(isConverted[false].Select(one => one.Id))} ran to expiry, and were not converted");
        return ReportTable.Of(isConverted[true].Select(one => (Before: one, After: one.Contract.ToSofr(one.Price))))
            .Column("id", row => row.After.Contract.Code)
            .Column("type", _ => InstrumentType.Future)
            .Column("price", row => row.After.Price, "F5")
            .Column("eurodollar", row => row.Before.Contract.Code)
            .Column("eurodollar_price", row => row.Before.Price, "F4");
    }

    /// <summary>The contracts that hedge a loan over the contract's own period, where that has not begun.</summary>
    private static double? HedgeRatio(FuturesContract contract, DiscountCurve curve) => contract.Start < curve.Date
        ? null
        : HedgedNotional * contract.Conventions.Index.DayCount.YearFraction(contract.Start, contract.End)
            * curve.DiscountFactor(contract.End)
            / (10_000 * contract.DollarsPerBp);
}
