namespace CurveEngine.BondFutures;

/// <summary>How yields move when delivery options are valued: all together, by one normal shift.</summary>
public sealed record DeliveryOptionModel
{
    /// <summary>The shift's standard deviation over a year.</summary>
    public double VolatilityBp { get; init; } = 100;

    /// <summary>The share of a day's variance that falls between the futures settlement and the deadline for notice.</summary>
    public double WildCardShare { get; init; } = 0.1;

    internal DeliveryOptionModel Validated()
    {
        Require.Within(VolatilityBp, 0, 1000, "volatility in bp");
        Require.Within(WildCardShare, 0, 1, "wild card share of variance");
        return this;
    }
}
