using MathNet.Numerics.RootFinding;

namespace CurveEngine.Analytics;

/// <summary>Finds the spread that gives a price.</summary>
internal static class SpreadSolver
{
    private const double MaxBp = 1e9;

    /// <param name="dirtyAt">Falls as the spread rises, and throws an <see cref="InputException"/> below its range.</param>
    /// <param name="dirty">The price to reach.</param>
    public static double SolveBp(Func<double, double> dirtyAt, double dirty)
    {
        // Bounded, and continuous into the range where the price has run off to infinity.
        double Gap(double spreadBp)
        {
            try
            {
                return 0.5 - (dirty / (dirty + dirtyAt(spreadBp)));
            }
            catch (InputException)
            {
                return 0.5;
            }
        }

        for (var reachBp = 100.0; reachBp <= MaxBp; reachBp *= 10)
        {
            if (Gap(-reachBp) >= 0 && Gap(reachBp) <= 0 && Brent.TryFindRoot(Gap, -reachBp, reachBp, 1e-12, 500, out var root))
                return root;
        }

        throw new InputException($"no spread gives the dirty price {dirty}");
    }
}
