using CurveEngine.Dates;

namespace CurveEngine.Curves;

/// <summary>An extra overnight rate between two dates.</summary>
internal sealed record TurnPeriod(DateOnly Start, DateOnly End, double SpreadBp, DayCount DayCount)
{
    private double PerDay => SpreadBp / 10_000 / DayCount.DaysPerYear();

    public double LogDiscount(double day) => -PerDay * (Math.Clamp(day, Start.DayNumber, End.DayNumber) - Start.DayNumber);

    public double Forward(double day) => day >= Start.DayNumber && day < End.DayNumber ? 365 * PerDay : 0;
}
