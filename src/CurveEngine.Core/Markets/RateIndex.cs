namespace CurveEngine.Markets;

/// <summary>A market's floating rate, and when each day's value is published.</summary>
/// <param name="Name">The id of its fixings.</param>
/// <param name="PublicationLagDays">Business days from a fixing's date to its publication.</param>
/// <param name="PublicationTime">The time on that day, in the market's zone.</param>
internal sealed record RateIndex(string Name, int PublicationLagDays, TimeOnly PublicationTime);
