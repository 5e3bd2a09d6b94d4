using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.Markets;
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
        var years = Conventions.Index.DayCount.YearFraction(Start, Maturity);
        var rate = Interest(day).Select(claim => claim.Times(1 / years));
        Model = new ClaimRatio([.. rate, new Claim(ConvexityBp / 10_000)], [new Claim(1)]);
    }

    public override ClaimRatio Model { get; }

    public FuturesContract Contract { get; }

    public RateFutureConventions Conventions => Contract.Conventions;

    /// <summary>The contract's own code, also where its id is a generic one.</summary>
    public string Code => Contract.Code;

    public DateOnly LastTradingDay => Contract.LastTradingDay;

    public double ConvexityBp { get; }

    public static RateFuture Of(Instrument terms, PricingDay day)
    {
        var contract = FuturesContract.Of(terms.Id, day.TradeDate, day.Market);
        if (!day.Market.Futures.Contains(contract.Conventions))
        {
            throw new InputException(
                $"{contract.Conventions.Root} futures belong to market {contract.BuiltInMarket}, not {day.Market}");
        }

        return contract.LastTradingDay >= day.TradeDate
            ? new RateFuture(terms, contract, day)
            : throw new InputException($"expired on {contract.LastTradingDay:O}");
    }

    public static UnitClaims Hold(Instrument terms, HoldingDay day)
    {
        var future = Of(terms, day.Pricing);
        return new(terms with { Id = future.Code }, future.LastTradingDay, [.. future.Holding(1)])
        {
            Strike = StrikeKind.Price,
            PerStrike = [new Claim(-100 * future.Conventions.ValuePerBp)],
        };
    }

    public override double? PriceAt(double level) => 100 * (1 - level);

    public override IEnumerable<Claim> Holding(double strikeLevel) =>
        base.Holding(strikeLevel).Select(claim => claim.Times(10_000 * Conventions.ValuePerBp));

    protected override QuoteState Read(QuoteKind kind, double value, in QuoteState before) =>
        OfRatePct(kind == QuoteKind.Price ? FuturesContract.RatePctOf(value) : value);

    /// <summary>The contract's rate times its period's length.</summary>
    private IEnumerable<Claim> Interest(PricingDay day) => Conventions.Style switch
    {
        RateFutureStyle.Compounded => day.RateOf(Conventions.Index).Compounded(Start, Maturity),
        RateFutureStyle.Averaged => day.RateOf(Conventions.Index).Summed(Start, Maturity),
        RateFutureStyle.Discount => [new Claim(1), Claim.Growth(-1, day.Market.ForwardKey, Maturity, Start)],
        _ => [Claim.Growth(1, day.Market.ForwardKey, Start, Maturity), new Claim(-1)],
    };
}
