namespace CurveEngine.Markets;

/// <summary>The legs of a market's standard swap. The floating leg is ACT/360, on an overnight or a term index.</summary>
internal sealed record SwapConventions(
    bool IsOvernight,
    int FixedMonths,
    Func<DateOnly, DateOnly, double> FixedYearFraction,
    int FloatingMonths,
    int PaymentLagDays);
