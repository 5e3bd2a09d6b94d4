namespace CurveEngine.GSec;

/// <summary>Where a price or a curve input comes from.</summary>
internal enum PriceSource
{
    Trade,

    /// <summary>Market observable and tradable quotes.</summary>
    Mot,
    Proxy,
    Model,
    Floor,
    Unvalued,

    /// <summary>A bill auction's cut-off.</summary>
    Cutoff,

    /// <summary>The user's file of ready inputs.</summary>
    Given,
}
