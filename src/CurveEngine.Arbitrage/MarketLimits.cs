namespace CurveEngine.Arbitrage;

/// <summary>
/// The largest market that is analysed. Its matrix is dense, its rank costs a cube, and bounds take two programmes a date. The
/// whole US Treasury market has some 400 bonds on 300 dates.
/// </summary>
internal static class MarketLimits
{
    private const int MaxBonds = 5_000;
    private const int MaxDates = 2_500;
    private const long MaxCells = 4_000_000;

    public static void Check(int bonds, int dates)
    {
        if (bonds > MaxBonds || dates > MaxDates || (long)bonds * dates > MaxCells)
        {
            throw new InputException(
                $"{bonds} bonds on {dates} payment dates are more than the limit of the arbitrage test: {MaxBonds} bonds, "
                + $"{MaxDates} dates, and {MaxCells} for their product");
        }
    }
}
