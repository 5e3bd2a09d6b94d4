using CurveEngine.Calibration;
using CurveEngine.Dates;
using CurveEngine.Fitting;
using CurveEngine.Instruments;

namespace CurveEngine.GSec;

/// <summary>Where the knots of <see cref="CurveMethod.GsecSpline"/> go.</summary>
internal static class GsecPlanner
{
    public const int MinInputs = 3;

    /// <summary>
    /// A knot at each bill, at the first maturity and at the last of each calendar year. The daily valuation's inputs have one
    /// bond to a year, so there that is every maturity. An overnight rate adds one at time 0.
    /// </summary>
    public static CurvePlan Plan(ResolvedCurve curve, List<Candidate> candidates)
    {
        curve.RequireQuotes(candidates, MinInputs, "gsec-spline needs");
        DateOnly End(Candidate one) => DateOnly.FromDayNumber((int)one.LastDay);
        Candidate[] dated = [.. candidates.Where(one => DayCount.ThirtyE360.Days(curve.Date, End(one)) > 0)];
        var knotted = candidates.Where(one => one.Instrument is OvernightRate)
            .Concat(dated.Where((one, place) => place == 0 || one.Instrument.Terms.Type == InstrumentType.Bill))
            .Concat(dated.GroupBy(one => End(one).Year, (_, year) => year.Last()));
        DateOnly[] knots = [.. knotted.Select(End).Order().DistinctBy(date => DayCount.ThirtyE360.Days(curve.Date, date))];
        if (knots.Length < 2)
        {
            throw new CalibrationException($"too few quotes: gsec-spline needs a maturity other than {End(candidates[^1]):O}")
            {
                HasTooFewQuotes = true,
            };
        }

        // The method's penalty is in units of price, and equal weights count a price error in basis points of a typical bond.
        var penaltyScale = (curve.Definition.Fit.Smoothing ?? 1) / Math.Pow(FitObjective.TypicalPricePerBp, 2);
        var form = GsecSplineForm.On(curve.Day, [.. knots.Select(date => curve.Date.YearsUntil(date))], penaltyScale);
        return new(form, [.. candidates.Select(one => one.Equation)], candidates);
    }
}
