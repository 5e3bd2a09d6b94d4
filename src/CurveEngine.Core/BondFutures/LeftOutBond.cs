namespace CurveEngine.BondFutures;

/// <summary>An instrument that is not deliverable, or a deliverable one that has no usable price.</summary>
/// <param name="Id">The instrument's id.</param>
/// <param name="Reason">Why, in words fit to show a user.</param>
public sealed record LeftOutBond(string Id, string Reason);
