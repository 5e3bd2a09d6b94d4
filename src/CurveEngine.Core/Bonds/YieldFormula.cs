namespace CurveEngine.Bonds;

/// <summary>A dirty price per 100 at a yield (a decimal), with its first two derivatives in that yield.</summary>
internal readonly record struct PriceAtYield(double Yield, double Dirty, double Slope, double Curvature);

/// <summary>
/// Price against yield for amounts one period apart. The first is discounted for <paramref name="compoundPeriods"/> periods
/// and then at simple interest for <paramref name="simpleYears"/>, which covers every bond and bill convention.
/// </summary>
internal sealed class YieldFormula(double[] amounts, double periodsPerYear, double compoundPeriods, double simpleYears)
{
    private const int MostIterations = 200;

    private readonly bool _compounds = amounts.Length > 1 || compoundPeriods > 0;

    /// <summary>The yield at or below which a growth factor stops being positive.</summary>
    private double LowestYield => -1 / Math.Max(simpleYears, _compounds ? 1 / periodsPerYear : 0);

    public PriceAtYield AtYield(double yield)
    {
        var point = yield > LowestYield ? Evaluate(yield) : default;
        return IsUsable(point) ? point : throw new InputException($"yield {100 * yield} % is out of range: no price has it");
    }

    /// <summary>Solves for the yield. A guess near the answer, such as the last tick's, takes one or two evaluations.</summary>
    public PriceAtYield AtDirty(double dirty, double guess = 0.04)
    {
        if (!(dirty > 0))
            throw new InputException($"dirty price {dirty} is not positive, so there is no yield");

        var (low, high) = (LowestYield, double.PositiveInfinity);
        var yield = !_compounds ? ((amounts[0] / dirty) - 1) / simpleYears : guess > low ? guess : 0;
        for (var iteration = 0; iteration < MostIterations; iteration++)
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
        var discount = 1 / (1 + (yield / periodsPerYear));
        var (sum, first, _) = Polynomial(discount);
        return amounts.Length == 1 ? 0 : discount * first / sum;
    }

    private static bool IsUsable(PriceAtYield point) => point.Dirty > 0 && point.Slope < 0 && double.IsFinite(point.Curvature);

    // Far from the root, log price is close to linear in the log of the distance from the lowest yield.
    private double FarStep(PriceAtYield point, double dirty)
    {
        var distance = point.Yield - LowestYield;
        return distance * (Math.Pow(dirty / point.Dirty, point.Dirty / (point.Slope * distance)) - 1);
    }

    private PriceAtYield Evaluate(double yield)
    {
        var (price, logSlope, logCurvature) = (amounts[0], 0.0, 0.0);
        if (_compounds)
        {
            var discount = 1 / (1 + (yield / periodsPerYear));
            var (sum, first, second) = Polynomial(discount);
            var mean = discount * first / sum;
            var variance = (discount * discount * second / sum) + mean - (mean * mean);
            var perYield = discount / periodsPerYear;
            price = sum * Math.Pow(discount, compoundPeriods);
            logSlope = -(mean + compoundPeriods) * perYield;
            logCurvature = (variance + mean + compoundPeriods) * perYield * perYield;
        }

        var simpleDiscount = 1 / (1 + (yield * simpleYears));
        price *= simpleDiscount;
        logSlope -= simpleYears * simpleDiscount;
        logCurvature += simpleYears * simpleDiscount * simpleYears * simpleDiscount;
        return new(yield, price, price * logSlope, price * (logCurvature + (logSlope * logSlope)));
    }

    // Horner's rule for the amounts as a polynomial in the discount, with its first two derivatives.
    private (double Sum, double First, double Second) Polynomial(double discount)
    {
        var (sum, first, halfSecond) = (0.0, 0.0, 0.0);
        for (var k = amounts.Length - 1; k >= 0; k--)
        {
            halfSecond = double.MultiplyAddEstimate(halfSecond, discount, first);
            first = double.MultiplyAddEstimate(first, discount, sum);
            sum = double.MultiplyAddEstimate(sum, discount, amounts[k]);
        }

        return (sum, first, 2 * halfSecond);
    }
}
