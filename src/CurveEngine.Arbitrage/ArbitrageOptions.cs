namespace CurveEngine.Arbitrage;

/// <summary>What counts as an arbitrage.</summary>
public sealed record ArbitrageOptions
{
    /// <summary>Whether cash can be kept from one date to the next at zero interest, which rules out negative forwards.</summary>
    public bool Carry { get; init; }

    /// <summary>The largest gain that still counts as none, in the unit of the prices.</summary>
    public double Tolerance { get; init; } = 1e-7;
}
