using MathNet.Numerics.RootFinding;

namespace CurveEngine.Rates;

/// <summary>A yearly rate together with its compounding.</summary>
/// <param name="Pct">The rate in percent.</param>
/// <param name="Compounding">How often it compounds.</param>
public readonly record struct InterestRate(double Pct, Compounding Compounding)
{
    /// <summary>The rate at which one grows to <paramref name="growth"/> in that many years.</summary>
    public static InterestRate FromGrowth(double growth, double years, Compounding compounding) =>
        FromContinuous(Math.Log(Require.Positive(growth, "growth")) / Require.Positive(years, "years"), years, compounding);

    /// <summary>The yield to maturity, or internal rate of return, of positive cash flows bought at a dirty price.</summary>
    public static InterestRate YieldOf(IReadOnlyList<(double Years, double Amount)> flows, double price, Compounding compounding)
    {
        Require.Positive(price, "price");
        foreach (var (years, amount) in flows)
            _ = (Require.Positive(years, "time of a cash flow"), Require.Finite(amount, "cash flow"));
        if (flows.Count == 0)
            throw new InputException("there are no future cash flows, so there is no yield");

        // Searching in the continuous rate keeps every trial inside the range where the growth is positive.
        var lastYears = flows.Max(flow => flow.Years);
        InterestRate At(double continuous) => FromContinuous(continuous, lastYears, compounding);
        double Gap(double continuous) => (At(continuous).PresentValue(flows) / price) - 1;
        for (var reach = 0.25; reach * Math.Max(lastYears, 1) < 700; reach *= 2)
        {
            var low = -Math.Min(reach, 30 / Math.Max(lastYears, 1));
            if (Gap(low) * Gap(reach) <= 0 && Brent.TryFindRoot(Gap, low, reach, 1e-15, 500, out var root))
                return At(root);
        }

        throw new InputException($"no yield gives the price {price}");
    }

    /// <summary>What one grows to in that many years.</summary>
    public double Growth(double years)
    {
        var rate = Require.Finite(Pct, "rate") / 100;
        Require.NotNegative(years, "years");
        if (Compounding == Compounding.Continuous)
            return Math.Exp(rate * years);

        var periodYears = PeriodYears(Compounding, years);
        var perPeriod = 1 + (rate * periodYears);
        if (perPeriod <= 0)
            throw new InputException($"rate {Pct} % is out of range: it loses more than everything in one period");
        return years == 0 ? 1 : Math.Pow(perPeriod, years / periodYears);
    }

    /// <summary>The value today of cash flows discounted at this rate.</summary>
    public double PresentValue(IEnumerable<(double Years, double Amount)> flows)
    {
        var rate = this;
        return flows.Sum(flow => flow.Amount / rate.Growth(flow.Years));
    }

    /// <summary>The rate with the same growth in another compounding. The years matter for simple rates alone.</summary>
    public InterestRate To(Compounding compounding, double years = 1) => FromGrowth(Growth(years), years, compounding);

    internal static InterestRate FromContinuous(double rate, double years, Compounding compounding)
    {
        var periodYears = PeriodYears(compounding, years);
        return new(100 * (periodYears == 0 ? rate : ExpMinusOne(rate * periodYears) / periodYears), compounding);
    }

    // Near zero, MathNet's Expm1 stops its series after a few digits, and double.ExpM1 is a plain subtraction.
    private static double ExpMinusOne(double x) => Math.Abs(x) < 1 ? 2 * Math.Sinh(x / 2) * Math.Exp(x / 2) : Math.Exp(x) - 1;

    private static double PeriodYears(Compounding compounding, double years) => compounding switch
    {
        Compounding.Continuous => 0,
        Compounding.Simple => years,
        Compounding.Annual => 1,
        Compounding.Semiannual => 1 / 2.0,
        Compounding.FourMonthly => 1 / 3.0,
        Compounding.Quarterly => 1 / 4.0,
        Compounding.Monthly => 1 / 12.0,
        _ => throw new InputException($"compounding {compounding} is unknown"),
    };
}
