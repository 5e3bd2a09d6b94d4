using System.CommandLine;
using CurveEngine.Calibration;
using CurveEngine.Cli.Flags;
using CurveEngine.Cli.Reports;
using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using CurveEngine.MoneyMarket;
using CurveEngine.Pricing;

namespace CurveEngine.Cli.Commands;

/// <summary>What <c>swap</c>, <c>fra</c> and <c>deposit</c> share: one trade, valued on the curve of a quote file.</summary>
internal abstract class TradeCommand : ReportCommand
{
    protected const string Money = "N2";

    private const double UsualNotional = 1_000_000;

    private readonly Argument<string> _term;
    private readonly Option<DateOrTenor?> _start;
    private readonly Option<double?> _fixedRate;
    private readonly Option<double?> _notional;
    private readonly Option<bool> _hedge;
    private readonly Option<string> _quotes;
    private readonly InputFlags _input;
    private readonly CurveFlags _curve;
    private readonly BaseCurveFlags _base;

    protected TradeCommand(string name, string description, string termHelp, params string[] examples)
        : base(name, description, examples)
    {
        _term = this.AddFile("TERM", termHelp);
        _start = this.AddWhen("--start", "A date, or a tenor from spot; spot by default.");
        _fixedRate = this.AddNumber("--fixed-rate", "PCT", "The agreed rate; by default the curve's par rate.");
        _notional = this.AddNumber("--notional", "N", "Positive receives the fixed rate, negative pays it; 1000000 by default.");
        _hedge = this.AddSwitch("--hedge", "Also give the number of each of the curve's futures to buy against it.");
        _quotes = this.AddText("--curve", "QUOTES", "The quote file of the curve that values it.");
        _input = new(this);
        _curve = new(this, _input);
        _base = new(this, _input);
    }

    protected abstract Instrument Terms(Invocation call, string term, DateOrTenor? start);

    /// <summary>Adds what this kind of trade has beside its value. There is no valuation without <c>--curve</c>.</summary>
    protected abstract void AddDetails(Invocation call, Report report, PricedTrade trade);

    protected sealed override Report Build(Invocation call)
    {
        call.RequireFor(_quotes, [_hedge, .. _curve.All, .. _base.All]);
        var (terms, market) = (Terms(call, call.Get(_term), call.Get(_start)), _input.Market(call));
        if (market.Swaps is null)
            throw new InputException($"{Name} needs --market usd-libor or usd-sofr");
        var position = new Position(Name, call.Get(_notional) ?? UsualNotional)
        {
            Terms = terms,
            FixedRatePct = call.Get(_fixedRate),
        };
        if (call.Get(_quotes) is not { } path)
            return Described(call, market, WithoutCurve(call, position, terms, market));

        var quotes = _input.ReadDay(call, _input.Open(call, path));
        var fit = _curve.Reviewed(call, quotes, _base.Fit(call, _curve.Definition(call, quotes), quotes));
        var valuation = TradeValuation.Of(position, fit.Curve);
        if (CurveView.Overreach(fit.Curve, DateMath.Later(valuation.Maturity, fit.Curve.Date)) is { } where)
            call.Terminal.Warn($"it ends on {valuation.Maturity:O}, {where}, so its value is extrapolated");
        return Described(call, market, new(valuation.Trade, position.Size, valuation.FixedRatePct, valuation))
            .Add("valuation_date", fit.Curve.Date)
            .Add("par_pct", valuation.ParRatePct)
            .Add("pv", valuation.Pv, Money)
            .Add("pv01", valuation.Pv01, Money)
            .Add("cash_flows", CashFlows(valuation))
            .Add("hedge", Hedge(call, position, fit))
            .Add("excluded", ReportTable.OfExcluded(quotes.Excluded(fit.Excluded)).Hidden())
            .AddProvisionalFixings(fit.ProvisionalFixings);
    }

    private static ReportTable CashFlows(TradeValuation valuation) => ReportTable.Of(valuation.CashFlows)
        .Column("leg", flow => flow.Leg)
        .Column("start", flow => flow.Start)
        .Column("end", flow => flow.End)
        .Column("paid", flow => flow.Paid)
        .Column("year_fraction", flow => flow.YearFraction)
        .Column("rate_pct", flow => flow.RatePct)
        .Column("amount", flow => flow.Amount, Money)
        .Column("discount_factor", flow => flow.DiscountFactor, "F8")
        .Column("pv", flow => flow.Pv, Money);

    private ReportTable Hedge(Invocation call, Position position, CurveFit fit)
    {
        var isWanted = call.Get(_hedge) || Output.Picks(call, "hedge");
        var hedges = isWanted ? FuturesHedge.Of(position, fit) : [];
        if (isWanted && hedges.Count == 0)
            throw new InputException("the curve uses no futures, so there are none to hedge with");
        if (isWanted && position.Terms is { } terms && fit.Curve.Day.Resolve(terms).Maturity
            > fit.Instruments.Single(one => one.Id == hedges[^1].Id).Maturity)
            call.Terminal.Warn($"it outlasts {hedges[^1].Id}, so these futures hedge only part of its risk");
        return ReportTable.Of(hedges.Where(hedge => Math.Abs(hedge.Contracts) > 1e-6))
            .Column("id", hedge => hedge.Id)
            .Column("delta_per_bp", hedge => hedge.DeltaPerBp, Money)
            .Column("contracts", hedge => hedge.Contracts, "F2")
            .Column("whole_contracts", hedge => hedge.WholeContracts);
    }

    private PricedTrade WithoutCurve(Invocation call, Position position, Instrument terms, Market market)
    {
        if (terms.Type == InstrumentType.Swap)
            throw new InputException("swap needs --curve");
        var ratePct = position.FixedRatePct ?? throw new InputException($"{Name} needs --curve or --fixed-rate");

        // With both of its dates given, a settlement amount is the same on whichever day it is asked for.
        var day = terms is { Start.Date: { } start, Maturity.Date: not null }
            ? TradingDay.Settled(start)
            : _input.GivenDay(call) ?? throw new InputException("a tenor counts from spot, so give --date or --settle");
        return new(
            new PricingDay(market, day).Resolve(terms),
            TradeValuation.CheckedNotional(position.Size),
            ResolvedInstrument.CheckedRatePct(ratePct, "fixed rate"),
            Valuation: null);
    }

    private Report Described(Invocation call, Market market, PricedTrade trade)
    {
        var report = new Report()
            .Add("market", market)
            .Add("start", trade.Dates.Start)
            .Add("maturity", trade.Dates.Maturity)
            .Add("notional", trade.Notional, Money)
            .Add("side", trade.Notional < 0 ? "pays fixed" : "receives fixed")
            .Add("fixed_rate_pct", trade.FixedRatePct);
        AddDetails(call, report, trade);
        return report;
    }

    protected internal sealed record PricedTrade(
        ResolvedInstrument Dates, double Notional, double FixedRatePct, TradeValuation? Valuation)
    {
        public int Days => Dates.Start.DaysUntil(Dates.Maturity);
    }
}
