namespace CurveEngine.Analytics;

/// <summary>What a financed bond earns up to a horizon on an unchanged curve. Positive is a gain to its holder.</summary>
public sealed record Carry
{
    internal Carry()
    {
    }

    /// <summary>The settlement date of the sale.</summary>
    public DateOnly Horizon { get; internal init; }

    /// <summary>The sale price at which coupons and financing just break even.</summary>
    public double ForwardClean { get; internal init; }

    /// <summary>Coupons and the pull to par at an unchanged yield, less financing.</summary>
    public double CarryPer100 { get; internal init; }

    /// <summary>The further gain as the shorter bond is priced on the same curve, at the same z-spread.</summary>
    public double RollDownPer100 { get; internal init; }

    /// <summary>The yield at the forward price, less today's.</summary>
    public double CarryBp { get; internal init; }

    /// <summary>Today's yield, less the yield that the unchanged curve gives at the horizon.</summary>
    public double RollDownBp { get; internal init; }
}
