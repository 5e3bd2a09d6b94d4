using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CurveEngine.Bonds;

/// <summary>A dirty price per 100 at a yield (a decimal), with its first two derivatives in that yield.</summary>
internal readonly record struct PriceAtYield(double Yield, double Dirty, double Slope, double Curvature);

/// <summary>
/// Price against yield for amounts one period apart. The first is discounted for <paramref name="compoundPeriods"/> periods
/// and then at simple interest for <paramref name="simpleYears"/>, which covers every bond and bill convention.
/// </summary>
internal sealed class YieldFormula(double[] amounts, double periodsPerYear, double compoundPeriods, double simpleYears)
{
    private const int MaxIterations = 200;

    // Up to this rate for a period, 16 terms of the binomial series discount for part of a period to the last bit.
    private const double MaxSeriesRate = 0.1;

    private readonly bool _compounds = amounts.Length > 1 || compoundPeriods > 0;

    // With zeros after them, up to a multiple of four.
    private readonly double[] _amounts = [.. amounts, .. new double[-amounts.Length & 3]];
    private readonly Vector256<double>[]? _leadSeries = compoundPeriods is > 0 and <= 1 ? Binomials(-compoundPeriods) : null;

    /// <summary>The yield at or below which a growth factor stops being positive.</summary>
    private double MinYield { get; } =
        -1 / Math.Max(simpleYears, amounts.Length > 1 || compoundPeriods > 0 ? 1 / periodsPerYear : 0);

    public PriceAtYield AtYield(double yield)
    {
        var point = yield > MinYield ? Evaluate(yield) : default;
        return IsUsable(point) ? point : throw new InputException($"yield {100 * yield} % is out of range: no price has it");
    }

    /// <summary>Solves for the yield. A guess near the answer, such as the last tick's, takes one or two evaluations.</summary>
    public PriceAtYield AtDirty(double dirty, double guess = 0.04)
    {
        if (!(dirty > 0))
            throw new InputException($"dirty price {dirty} is not positive, so there is no yield");

        var (low, high) = (MinYield, double.PositiveInfinity);
        var yield = !_compounds ? ((_amounts[0] / dirty) - 1) / simpleYears : guess > low ? guess : 0;
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            var point = Evaluate(yield);
            var newton = (dirty - point.Dirty) / point.Slope;
            var bend = newton * point.Curvature / point.Slope;

            // With the second-order correction, what is left is of the order of bend squared: below rounding.
            if (Math.Abs(bend) < 1e-6 && IsUsable(point))
            {
                var step = newton * (1 - (bend / 2));
                return new(yield + step, dirty, point.Slope + (step * point.Curvature), point.Curvature);
            }

            (low, high) = point.Dirty < dirty ? (low, yield) : (yield, high);
            yield += Math.Abs(bend) < 0.5 ? newton / (1 + (bend / 2)) : FarStep(point, dirty);
            if (!(yield > low && yield < high))
                yield = double.IsFinite(high) ? (low + high) / 2 : (2 * Math.Abs(low)) + 1;
        }

        throw new InputException($"no yield gives the dirty price {dirty}");
    }

    /// <summary>The present-value-weighted mean time of the amounts, in periods after the first.</summary>
    public double MeanPeriod(double yield)
    {
        var (sum, first, _) = Moments(periodsPerYear / (periodsPerYear + yield), firstPeriod: 0);
        return _compounds ? first / sum : 0;
    }

    private static bool IsUsable(PriceAtYield point) => point.Dirty > 0 && point.Slope < 0 && double.IsFinite(point.Curvature);

    private static Vector256<double>[] Binomials(double power)
    {
        var series = new Vector256<double>[4];
        var terms = MemoryMarshal.Cast<Vector256<double>, double>(series.AsSpan());
        terms[0] = 1;
        for (var k = 1; k < terms.Length; k++)
            terms[k] = terms[k - 1] * ((power - (k - 1)) / k);
        return series;
    }

    private static Vector256<double> Powers(double x) => Vector256.Create(1, x, x * x, x * x * x);

    // Far from the root, log price is close to linear in the log of the distance from the lowest yield.
    private double FarStep(PriceAtYield point, double dirty)
    {
        var distance = point.Yield - MinYield;
        return distance * (Math.Pow(dirty / point.Dirty, point.Dirty / (point.Slope * distance)) - 1);
    }

    private PriceAtYield Evaluate(double yield)
    {
        var (price, slope, curvature) = (_amounts[0], 0.0, 0.0);
        if (_compounds)
        {
            var perYield = 1 / (periodsPerYear + yield);
            var discount = periodsPerYear * perYield;
            var (sum, first, second) = Moments(discount, compoundPeriods);
            var lead = Lead(yield / periodsPerYear, discount);
            (price, slope, curvature) = (sum * lead, -first * perYield * lead, (first + second) * perYield * perYield * lead);
        }

        if (simpleYears == 0)
            return new(yield, price, slope, curvature);
        var simpleDiscount = 1 / (1 + (yield * simpleYears));
        var duration = simpleYears * simpleDiscount;
        slope -= duration * price;
        return new(yield, price * simpleDiscount, slope * simpleDiscount, (curvature - (2 * duration * slope)) * simpleDiscount);
    }

    // The discount factor to the first amount.
    private double Lead(double ratePerPeriod, double discount)
    {
        if (_leadSeries is not [var a, var b, var c, var d] || !(Math.Abs(ratePerPeriod) <= MaxSeriesRate))
            return compoundPeriods == 0 ? 1 : Math.Pow(discount, compoundPeriods);
        var fourth = ratePerPeriod * ratePerPeriod * (ratePerPeriod * ratePerPeriod);
        return Vector256.Sum((a + (b * fourth) + ((c + (d * fourth)) * (fourth * fourth))) * Powers(ratePerPeriod));
    }

    // The amounts discounted to the first one, four at a time: their sum, and their sums times the period and its square.
    private (double Sum, double First, double Second) Moments(double discount, double firstPeriod)
    {
        var square = discount * discount;
        var (factors, stride) = (Powers(discount), Vector256.Create(square * square));
        var periods = Vector256.Create(0.0, 1, 2, 3) + Vector256.Create(firstPeriod);
        Vector256<double> sum = default, first = default, second = default;
        foreach (var four in MemoryMarshal.Cast<double, Vector256<double>>(_amounts.AsSpan()))
        {
            var values = four * factors;
            sum += values;
            first += values * periods;
            second += values * (periods * periods);
            factors *= stride;
            periods += Vector256.Create(4.0);
        }

        return (Vector256.Sum(sum), Vector256.Sum(first), Vector256.Sum(second));
    }
}
