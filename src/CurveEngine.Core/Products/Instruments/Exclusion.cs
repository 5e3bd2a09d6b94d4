namespace CurveEngine.Instruments;

/// <summary>An instrument that takes no part in a calculation.</summary>
/// <param name="Id">The instrument's id.</param>
/// <param name="Reason">Why, in words fit to show a user.</param>
public sealed record Exclusion(string Id, string Reason);
