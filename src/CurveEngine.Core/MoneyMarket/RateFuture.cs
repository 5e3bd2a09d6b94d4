using System.Globalization;
using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.Pricing;

namespace CurveEngine.MoneyMarket;

/// <summary>A Eurodollar, SOFR or Treasury bill future. Its level is the futures rate: the forward plus the convexity.</summary>
internal sealed class RateFuture : ResolvedInstrument
{
    private const int MostGenerics = 120;

    private RateFuture(Instrument terms, RateFutureKind kind, DateOnly month, PricingDay day)
        : base(terms, kind.Period(month).Start, kind.Period(month).End)
    {
        (Kind, Month) = (kind, month);
        ConvexityBp = terms.ConvexityBp ?? day.Convexity.AdjustmentBp(day.TradeDate.YearsUntil(Start), day.TradeDate.YearsUntil(Maturity));
        var perYear = 1 / DateMath.Actual360(Start, Maturity);
        Model = new ClaimRatio(
            [.. kind.Interest(Start, Maturity, day).Select(claim => claim.Times(perYear)), new Claim(ConvexityBp / 10_000)], [new Claim(1)]);
    }

    public override ClaimRatio Model { get; }

    public RateFutureKind Kind { get; }

    /// <summary>The first day of the month that names the contract.</summary>
    public DateOnly Month { get; }

    /// <summary>The contract's own code, also where its id is a generic one.</summary>
    public string Code => ContractCode.Format(Kind.Roots[0], Month);

    public DateOnly LastTradingDay => Kind.LastTradingDay(Month);

    public double ConvexityBp { get; }

    public static RateFuture Of(Instrument terms, PricingDay day)
    {
        var (kind, month) = Contract(terms.Id, day.TradeDate);
        if (kind.MarketName != day.Market.Name)
            throw new InputException($"{kind.Roots[0]} futures belong to market {kind.MarketName}, not {day.Market}");
        return kind.LastTradingDay(month) >= day.TradeDate
            ? new RateFuture(terms, kind, month, day)
            : throw new InputException($"expired on {kind.LastTradingDay(month):O}");
    }

    /// <summary>The contract that a code names on that day. <c>SR3#2</c> is the second of the strip that still trades.</summary>
    public static (RateFutureKind Kind, DateOnly Month) Contract(string id, DateOnly tradeDate)
    {
        if (id.Trim().Split('#') is not [var root, var place])
        {
            var code = ContractCode.Parse(id);
            var named = RateFutureKind.OfRoot(code.Root);
            return (named, code.ContractMonth(tradeDate, named.LastTradingDay));
        }

        if (!int.TryParse(place, NumberStyles.None, CultureInfo.InvariantCulture, out var number) || number is < 1 or > MostGenerics)
            throw new InputException($"'{id}' is not a generic contract, from {root}#1 to {root}#{MostGenerics}");

        var (kind, month) = (RateFutureKind.OfRoot(root), new DateOnly(tradeDate.Year - 1, 9, 1));
        while (kind.LastTradingDay(month) < tradeDate)
            month = month.AddMonths(kind.StepMonths);
        return (kind, month.AddMonths((number - 1) * kind.StepMonths));
    }

    public override double? PriceAt(double level) => 100 * (1 - level);

    public override IEnumerable<Claim> Holding(double strikeLevel) =>
        base.Holding(strikeLevel).Select(claim => claim.Times(10_000 * Kind.DollarsPerBp));

    protected override QuoteState Read(QuoteKind kind, double value, in QuoteState before) =>
        OfRatePct(kind == QuoteKind.Price ? 100 - Require.Within(value, 0, 150, "futures price") : value);
}
