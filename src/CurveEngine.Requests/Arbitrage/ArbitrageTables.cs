using CurveEngine.Arbitrage;
using CurveEngine.Bootstrapping;
using CurveEngine.Rates;

namespace CurveEngine.Requests;

/// <summary>The parts of <c>arbitrage</c>'s report. An infinite bound is null.</summary>
internal sealed class ArbitrageTables(ArbitrageInput input, Compounding compounding)
{
    private PayoffMatrix Payoffs => input.Market.Payoffs;

    public static string InWords(Trade trade) => $"{SideOf(trade)} {Math.Abs(trade.Units):G6} of {trade.Id} at {trade.Price:F6}";

    public static Report Equivalence(MarketDifference? difference) => new Report()
        .Add("equivalent", difference is null)
        .Add("id", difference?.Id)
        .Add("reason", difference switch
        {
            null => null,
            { InFirst: null } => "only the second market can make these cash flows",
            { InSecond: null } => "only the first market can make these cash flows",
            _ => "the markets price these cash flows apart",
        })
        .Add("first_low", difference?.InFirst?.Low)
        .Add("first_high", difference?.InFirst?.High)
        .Add("second_low", difference?.InSecond?.Low)
        .Add("second_high", difference?.InSecond?.High)
        .Add("flows", ReportTable.Of(difference?.Flows ?? [])
            .Column("date", flow => flow.Time.Date)
            .Column("years", flow => flow.Time.Years, "F4")
            .Column("amount", flow => flow.Amount));

    public Report Verdict(ArbitrageAnalysis analysis)
    {
        var (found, unfixed, redundant) = (analysis.Portfolio, Payoffs.UnfixedTimes().ToHashSet(), input.Market.Redundancies());
        var bounds = found is null ? analysis.DiscountFactorBounds() : [];
        var parts = from bond in redundant from part in bond.Combination.Trades select (bond.Id, part);
        var factors = ByTime(analysis.StatePrices.Zip(bounds), row => row.First.Time)
            .Column("low", row => row.Second.Low)
            .Column("high", row => row.Second.High);
        return new Report()
            .Add("arbitrage", found is not null)
            .Add("kind", analysis.Kind)
            .Add("cash_today", found?.CashToday)
            .Add("cash_later", found?.Flows.Sum())
            .Add("carry", analysis.Options.Carry)
            .Add("settle", Payoffs.Settle)
            .Add("bonds", Payoffs.Ids.Count)
            .Add("dates", Payoffs.Times.Count)
            .Add("rank", Payoffs.Rank)
            .Add("complete", Payoffs.IsComplete)
            .Add("unique", found is null ? analysis.StatePricesAreUnique : null)
            .Add("portfolio", Trades(found))
            .Add("flows", Flows(found, Payoffs))
            .Add("discount_factors", WithRates(factors, row => row.First))
            .Add("unfixed", ByTime(Payoffs.Times.Where(unfixed.Contains), time => time).Brief())
            .Add("redundant", ReportTable.Of(redundant)
                .Column("id", bond => bond.Id)
                .Column("cost", bond => bond.Combination.Cost)
                .Column("gap", bond => bond.Gap)
                .Brief())
            .Add("combinations", ReportTable.Of(parts)
                .Column("id", row => row.Id)
                .Column("part", row => row.part.Id)
                .Column("units", row => row.part.Units)
                .Hidden());
    }

    public Report Replication(ArbitrageAnalysis analysis, IReadOnlyList<double> amounts)
    {
        var replication = analysis.Replicate(amounts);
        return new Report()
            .Add("replicable", replication.Exact is not null)
            .Add("value", analysis.Value(amounts))
            .Add("low", replication.Bounds.Low)
            .Add("high", replication.Bounds.High)
            .Add("exact_cost", replication.Exact?.Cost)
            .Add("cheapest_cost", replication.Cheapest?.Cost)
            .Add("exact", Trades(replication.Exact))
            .Add("cheapest", Trades(replication.Cheapest))
            .Add("cheapest_flows", Flows(replication.Cheapest, analysis.Market.Payoffs));
    }

    public ReportTable Zeros(IEnumerable<(double Amount, StatePrice Price)> zeros) => ByTime(zeros, zero => zero.Price.Time)
        .Column("amount", zero => zero.Amount)
        .Column("discount_factor", zero => zero.Price.DiscountFactor)
        .Column("value", zero => zero.Amount * zero.Price.DiscountFactor);

    public Report Bootstrap()
    {
        var factors = MatrixBootstrap.Solve(Payoffs, [.. input.Market.Prices.Select(price => price.Mid)]);
        var holdings =
            from payment in Payoffs.Times.Zip(MatrixBootstrap.Inverse(Payoffs))
            from bond in Payoffs.Ids.Zip(payment.Second)
            select (Time: payment.First, Id: bond.First, Units: bond.Second);
        return new Report()
            .Add("factors", WithRates(ByTime(factors, factor => factor.Time), factor => factor))
            .Add("inverse", ByTime(holdings, row => row.Time)
                .Column("id", row => row.Id)
                .Column("units", row => row.Units, "F8"));
    }

    private static string SideOf(Trade trade) => trade.Units > 0 ? "buy" : "sell";

    private ReportTable<Trade> Trades(Portfolio? portfolio) => ReportTable.Of(portfolio?.Trades ?? [])
        .Column("id", trade => trade.Id)
        .Column("side", SideOf)
        .Add("face", trade => input.Matrix is null ? 100 * trade.Units : trade.Units, "F4", isDetail: input.Matrix is not null)
        .Column("units", trade => trade.Units)
        .Column("price", trade => trade.Price);

    /// <summary>The dates on which a portfolio receives cash, or into which it carries some.</summary>
    private ReportTable<(PaymentTime Time, double Net, double Kept)> Flows(Portfolio? portfolio, PayoffMatrix payoffs)
    {
        IEnumerable<(PaymentTime Time, double Net, double Kept)> flows =
            payoffs.Times.Zip(portfolio?.Flows ?? [], portfolio?.CashKept ?? []);
        var rounding = Verification.Rounding * portfolio?.Turnover;
        return ByTime(flows.Where(flow => Math.Abs(flow.Net) + flow.Kept > rounding), flow => flow.Time)
            .Column("amount", flow => flow.Net)
            .Column("carried_in", flow => flow.Kept)
            .Brief();
    }

    private ReportTable<T> ByTime<T>(IEnumerable<T> rows, Func<T, PaymentTime> time)
    {
        var table = ReportTable.Of(rows);
        if (input.Matrix is { } matrix && Payoffs.Settle is null)
        {
            var labels = Payoffs.Times.Zip(matrix.Columns.Select(column => column.Label)).ToDictionary();
            table.Column("column", row => labels[time(row)]);
        }

        return table.Column("date", row => time(row).Date).Column("years", row => input.HasTimes ? time(row).Years : null, "F4");
    }

    private ReportTable<T> WithRates<T>(ReportTable<T> table, Func<T, StatePrice> price) => table
        .Column("discount_factor", row => price(row).DiscountFactor)
        .Column("return_pct", row => price(row).ReturnPct, "F4")
        .Column("zero_pct", row => ZeroPct(price(row)), "F4");

    private double? ZeroPct(StatePrice price) =>
        input.HasTimes && price.DiscountFactor > 0 ? price.ZeroRate(compounding).Pct : null;
}
