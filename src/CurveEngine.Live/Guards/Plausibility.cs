namespace CurveEngine.Live;

/// <summary>How far a yield or a rate can go. The guard, the check of fixings and the check of fits share these bounds.</summary>
internal static class Plausibility
{
    /// <summary>The largest real move in a day was SOFR's 282 bp, on 2019-09-17.</summary>
    public const double MaxMoveBp = 300;

    /// <summary>A market seldom gaps by more than this at once.</summary>
    public const double LeapBp = 30;

    private const double DriftBpPerRootMinute = 2;

    /// <summary>A rate as a fraction, or in basis points, is off by a factor of 100.</summary>
    private const double UnitSlipRatio = 40;

    /// <summary>An ordinary yield's drift grows with the root of the time.</summary>
    public static double RootMinutes(long fromUnixNs, long toUnixNs) =>
        Math.Sqrt(Math.Max(0, (double)toUnixNs - fromUnixNs) / (60 * UnixTime.NsPerSecond));

    /// <summary>What a wild market may add to a bound over a silence.</summary>
    public static double DriftBp(long fromUnixNs, long toUnixNs) => DriftBpPerRootMinute * RootMinutes(fromUnixNs, toUnixNs);

    /// <summary>Whether a value looks like a blank, or like the level in another unit.</summary>
    public static bool IsUnitSlip(double levelBp, double valueBp) => Math.Abs(valueBp - levelBp) > LeapBp
        && (Math.Abs(levelBp) > UnitSlipRatio * Math.Abs(valueBp)
            || (Math.Abs(valueBp) > UnitSlipRatio * Math.Abs(levelBp) && Math.Abs(valueBp - levelBp) > MaxMoveBp));

    /// <summary>With nothing to compare it with.</summary>
    public static bool IsLevel(double yieldBp) => yieldBp is > -500 and < 5_000;
}
