namespace CurveEngine.Instruments;

/// <summary>An amount paid on a date.</summary>
/// <param name="Date">The day of payment.</param>
/// <param name="Amount">Positive if received.</param>
public readonly record struct CashFlow(DateOnly Date, double Amount);
