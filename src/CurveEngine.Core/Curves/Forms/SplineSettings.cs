using CurveEngine.Rates;

namespace CurveEngine.GSec;

/// <summary>Settings of the G-Sec spline. The penalty is for prices per 100, rates as decimals and time in years.</summary>
internal sealed record SplineSettings
{
    public Compounding Compounding { get; init; } = Compounding.Semiannual;

    public double PenaltyScale { get; init; } = 1;

    /// <summary>The weight of roughness before the first break, between breaks, and after the last.</summary>
    public IReadOnlyList<double> Penalties { get; init; } = [0.1, 100, 100_000];

    public IReadOnlyList<double> PenaltyBreakYears { get; init; } = [1, 10];

    /// <summary>A pass ends once no knot's rate, as a decimal, moves by more.</summary>
    public double Tolerance { get; init; } = 1e-9;

    /// <summary>Of each pass.</summary>
    public int MaxIterations { get; init; } = 200;

    /// <summary>The time between two compoundings; 0 if continuous.</summary>
    public double PeriodYears => Compounding switch
    {
        Compounding.Semiannual => 0.5,
        Compounding.Annual => 1,
        Compounding.Continuous => 0,
        _ => throw new InputException($"compounding {Names.Of(Compounding)} is not semiannual, annual or continuous"),
    };

    /// <summary>The value that an overnight rate, a simple ACT/365 decimal, gives the knot at time 0.</summary>
    public static double ZeroOfOvernight(double rate) => 2 * (Math.Pow(1 + (rate / 365), 182.5) - 1);

    /// <summary>A zero rate of this compounding, as a continuous one. Both are decimals.</summary>
    public double ContinuousRate(double zero) => PeriodYears == 0 ? zero : Math.Log(1 + (PeriodYears * zero)) / PeriodYears;

    public double PenaltyAt(double years) => PenaltyScale * Penalties[PenaltyBreakYears.Count(from => from <= years)];

    public void Validate()
    {
        _ = PeriodYears;
        Require.Within(PenaltyScale, 0, 1e6, "penalty-scale");
        Require.Within(Tolerance, 1e-13, 1e-3, "tolerance");
        Require.Positive(MaxIterations, "max-iterations");
        foreach (var penalty in Penalties)
            Require.Within(penalty, 0, 1e12, "penalties");
        if (Penalties.Count != PenaltyBreakYears.Count + 1)
            throw new InputException($"{PenaltyBreakYears.Count} penalty-breaks need {PenaltyBreakYears.Count + 1} penalties");
        if (PenaltyBreakYears.Prepend(0).Zip(PenaltyBreakYears).Any(pair => !(pair.Second > pair.First)))
            throw new InputException("penalty-breaks must be positive and rising");
    }
}
