namespace CurveEngine.GSec;

/// <summary>What the market showed of one security, once the filter is known.</summary>
internal sealed class BondDay
{
    private readonly MotQuote? _quote;
    private readonly Turnover _limits;

    public BondDay(Listing listing, ValuationDay day, Turnover limits)
    {
        (Listing, _limits, _quote) = (listing, limits, MotQuote.Of(listing, day.Settings, day.Until));
        (Traded, Passes) = TradeFilter.Apply(listing, limits);
    }

    public Listing Listing { get; }

    public string Id => Listing.Id;

    /// <summary>A new issue can change this during the choice of inputs.</summary>
    public NodalPoint? Nodal { get; set; }

    /// <summary>Its last trade counted, whether or not it passes.</summary>
    public Observation? Traded { get; }

    public bool Passes { get; }

    /// <summary>A bond that is neither nodal nor indexed must also meet the filter with its orders.</summary>
    public Observation? Mot =>
        Nodal is not null || Listing.Security.Type == SecurityType.Iib || _quote?.Depth.Meets(_limits) == true
            ? _quote?.Mid
            : null;

    public double MotDepthCrore => _quote?.Depth.VolumeCrore ?? 0;

    public Observation? Observed => Passes ? Traded : Mot;

    /// <summary>Set on a nodal point that is not observed.</summary>
    public Observation? Proxy { get; set; }

    /// <summary>A nodal point's yield for the day, as far as it is known.</summary>
    public double? YieldPct => (Observed ?? Proxy)?.YieldPct;
}
