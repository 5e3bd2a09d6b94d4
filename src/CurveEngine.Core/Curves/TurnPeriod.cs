namespace CurveEngine.Curves;

/// <summary>An extra overnight rate, ACT/360, between two dates.</summary>
internal sealed record TurnPeriod(DateOnly Start, DateOnly End, double SpreadBp)
{
    private double PerDay => SpreadBp / 10_000 / 360;

    public double LogDiscount(double day) => -PerDay * (Math.Clamp(day, Start.DayNumber, End.DayNumber) - Start.DayNumber);

    public double Forward(double day) => day >= Start.DayNumber && day < End.DayNumber ? 365 * PerDay : 0;
}
