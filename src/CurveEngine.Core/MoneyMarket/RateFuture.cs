using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.Pricing;

namespace CurveEngine.MoneyMarket;

/// <summary>A rate future on one day. Its level is the futures rate: the forward plus the convexity.</summary>
internal sealed class RateFuture : ResolvedInstrument
{
    private RateFuture(Instrument terms, FuturesContract contract, PricingDay day)
        : base(terms, contract.Start, contract.End)
    {
        Contract = contract;
        ConvexityBp = terms.ConvexityBp
            ?? day.Convexity.AdjustmentBp(day.TradeDate.YearsUntil(Start), day.TradeDate.YearsUntil(Maturity));
        var rate = Kind.Interest(Start, Maturity, day).Select(claim => claim.Times(1 / DateMath.Actual360(Start, Maturity)));
        Model = new ClaimRatio([.. rate, new Claim(ConvexityBp / 10_000)], [new Claim(1)]);
    }

    public override ClaimRatio Model { get; }

    public FuturesContract Contract { get; }

    public RateFutureKind Kind => Contract.Kind;

    /// <summary>The contract's own code, also where its id is a generic one.</summary>
    public string Code => Contract.Code;

    public DateOnly LastTradingDay => Contract.LastTradingDay;

    public double ConvexityBp { get; }

    public static RateFuture Of(Instrument terms, PricingDay day)
    {
        var contract = FuturesContract.Of(terms.Id, day.TradeDate);
        if (contract.Kind.MarketName != day.Market.Name)
        {
            throw new InputException(
                $"{contract.Kind.Roots[0]} futures belong to market {contract.Kind.MarketName}, not {day.Market}");
        }

        return contract.LastTradingDay >= day.TradeDate
            ? new RateFuture(terms, contract, day)
            : throw new InputException($"expired on {contract.LastTradingDay:O}");
    }

    public override double? PriceAt(double level) => 100 * (1 - level);

    public override IEnumerable<Claim> Holding(double strikeLevel) =>
        base.Holding(strikeLevel).Select(claim => claim.Times(10_000 * Kind.DollarsPerBp));

    protected override QuoteState Read(QuoteKind kind, double value, in QuoteState before) =>
        OfRatePct(kind == QuoteKind.Price ? FuturesContract.RatePctOf(value) : value);
}
