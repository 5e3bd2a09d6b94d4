using System.Globalization;

namespace CurveEngine.MoneyMarket;

/// <summary>How far a futures rate lies above the forward rate: the Hull-White model, or Ho-Lee, its limit.</summary>
public sealed record ConvexityModel
{
    private const double MinMeanReversion = 1e-6;
    private const double DefaultVolatilityBp = 100;
    private const double DefaultMeanReversion = 0.03;

    private ConvexityModel(double volatilityBp, double meanReversion) => (VolatilityBp, MeanReversion) =
        (Require.Within(volatilityBp, 0, 2000, "volatility in bp"), Require.Within(meanReversion, 0, 10, "mean reversion"));

    /// <summary>No adjustment, except what a contract's own terms give.</summary>
    public static ConvexityModel None { get; } = new(0, 0);

    /// <summary>The short rate's yearly normal volatility.</summary>
    public double VolatilityBp { get; }

    /// <summary>The speed of mean reversion, per year.</summary>
    public double MeanReversion { get; }

    /// <summary>A short rate with no mean reversion.</summary>
    public static ConvexityModel HoLee(double volatilityBp) => new(volatilityBp, 0);

    /// <summary>A short rate that reverts to its mean.</summary>
    public static ConvexityModel HullWhite(double volatilityBp, double meanReversion) => new(volatilityBp, meanReversion);

    /// <summary>
    /// Reads <c>none</c>, <c>ho-lee[:VOL]</c> or <c>hull-white[:VOL[:A]]</c>. The volatility is a decimal such as <c>0.01</c>, or
    /// has its unit: <c>100bp</c> or <c>1%</c>. The defaults are 100 bp and 0.03.
    /// </summary>
    public static ConvexityModel Parse(string text)
    {
        var parts = text.Trim().ToUpperInvariant().Split([':', ','], StringSplitOptions.TrimEntries);
        double Number(string number) => double.TryParse(number, CultureInfo.InvariantCulture, out var value)
            ? value
            : throw new InputException($"convexity '{text}': '{number}' is not a number");
        double Volatility() => parts.Length < 2 ? DefaultVolatilityBp
            : parts[1].EndsWith("BP", StringComparison.Ordinal) ? Number(parts[1][..^2])
            : parts[1].EndsWith('%') ? 100 * Number(parts[1][..^1])
            : 10_000 * Require.Within(Number(parts[1]), 0, 0.2, "volatility with no unit (write 100bp, 1% or 0.01):");
        return parts switch
        {
            ["NONE"] => None,
            ["HO-LEE", ..] and { Length: <= 2 } => HoLee(Volatility()),
            ["HULL-WHITE", ..] and { Length: <= 3 } =>
                HullWhite(Volatility(), parts.Length < 3 ? DefaultMeanReversion : Number(parts[2])),
            _ => throw new InputException($"convexity '{text}' is not none, ho-lee:100bp or hull-white:100bp:0.03"),
        };
    }

    /// <summary>The adjustment for a period that starts and ends that many years ahead; 0 once it has started.</summary>
    public double AdjustmentBp(double startYears, double endYears)
    {
        if (!(endYears > startYears))
            throw new InputException($"the period's end, {endYears} years, is not after its start, {startYears} years");
        if (startYears <= 0)
            return 0;

        var (varianceBp, speed) = (VolatilityBp * VolatilityBp / 10_000, MeanReversion);
        if (speed < MinMeanReversion)
            return varianceBp * startYears * endYears / 2;

        double Reach(double years) => (1 - Math.Exp(-speed * years)) / speed;
        var period = Reach(endYears - startYears);
        var spread = (period * Reach(2 * startYears)) + (2 * Math.Pow(Reach(startYears), 2));
        return period / (endYears - startYears) * spread * varianceBp / 4;
    }

    /// <summary>The spelling that <see cref="Parse"/> reads back.</summary>
    public override string ToString() => VolatilityBp == 0 ? "none"
        : MeanReversion == 0 ? FormattableString.Invariant($"ho-lee:{VolatilityBp}bp")
        : FormattableString.Invariant($"hull-white:{VolatilityBp}bp:{MeanReversion}");
}
