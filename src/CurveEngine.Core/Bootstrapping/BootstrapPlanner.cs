using CurveEngine.Bonds;
using CurveEngine.Calibration;
using CurveEngine.Curves.Forms;
using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.MoneyMarket;

namespace CurveEngine.Bootstrapping;

/// <summary>Gives each instrument of a bootstrap its node, by rules that the order of the input does not change.</summary>
internal static class BootstrapPlanner
{
    public static CurvePlan Plan(ResolvedCurve curve, List<Candidate> candidates)
    {
        curve.RequireQuotes(candidates, 1, "a bootstrap needs");
        var (settings, selection) = (curve.Definition.Bootstrap, new Selection(candidates));
        var isExact = curve.Definition.IsExact;
        selection.Drop(one => one.LastDay <= curve.Date.DayNumber, "all of its rate is already fixed");
        var strip = new FuturesStrip(curve, selection);
        KeepOnePerDay(selection, refusesEquals: isExact);
        double[] meetings = [.. settings.Meetings.Where(date => date > curve.Date).Select(date => (double)date.DayNumber).Order()];
        double NodeDay(double lastDay) => meetings.FirstOrDefault(meeting => meeting >= lastDay, lastDay);
        foreach (var period in selection.Kept.GroupBy(one => NodeDay(one.LastDay)).ToArray())
            selection.Drop(one => one != period.Last() && period.Contains(one), $"ends before the same meeting as {period.Last().Id}, which covers more days");
        curve.RequireQuotes(selection.Kept, 1, "a bootstrap needs");

        var blends = settings.InterpolateParRates ? ParGrid(curve, selection.Kept) : strip.Stub is { } stub ? [stub] : [];
        Equation[] equations = [.. selection.Kept.Select(one => one.Equation).Concat(blends).DistinctBy(one => NodeDay(one.LastDay)).OrderBy(one => one.LastDay)];
        double[] nodeDays = [.. equations.Select(equation => NodeDay(equation.LastDay))];
        var skipped = meetings.Where(meeting => meeting < equations[^1].LastDay).Except(nodeDays).Select(day => $"{DateOnly.FromDayNumber((int)day):O}").ToArray();
        if (skipped.Length > 0)
            selection.Warnings.Add($"no quote ends in the run-up to the meeting of {Names.Some(skipped)}, so its move is merged with the one before");
        if (strip.Missing.Count > 0)
            selection.Warnings.Add($"the strip lacks {Names.Some(strip.Missing)}, so the next contract's rate is carried over the gap");

        var form = NodeForm.Of(settings.Interpolation, [.. nodeDays.Select(curve.YearsTo)]);
        List<Candidate> used = isExact ? selection.Kept : [.. candidates.Where(one => one.LastDay > curve.Date.DayNumber)];
        var listed = curve.Terms.Select(terms => terms.Id).Concat(curve.Instruments.OfType<RateFuture>().Select(future => future.Code));
        return new CurvePlan(form, isExact ? equations : [.. used.Select(one => one.Equation)], used)
        {
            LeftOut = selection.LeftOut.ExceptBy(used.Select(one => one.Index), pair => pair.Key).ToDictionary(),
            Missing = [.. strip.Missing.Except(listed).Select(code => new Exclusion(code, "missing from the strip"))],
            Warnings = selection.Warnings,
        };
    }

    // Between kinds the more traded one wins. Between equals no rule is fair, so the user must choose.
    private static void KeepOnePerDay(Selection selection, bool refusesEquals)
    {
        static int Rank(Candidate one) => one.Instrument switch
        {
            RateFuture => 0,
            Swap => 1,
            SimpleRatePeriod => one.Instrument.Terms.Type == InstrumentType.Fra ? 2 : 3,
            _ => 4,
        };

        var days = selection.Kept.GroupBy(one => one.LastDay, (_, sharing) => sharing.OrderBy(Rank).ToArray()).Where(day => day.Length > 1).ToArray();
        var clashes = days.Where(day => Rank(day[0]) == Rank(day[1]))
            .Select(day => $"{string.Join(" and ", day.Select(one => one.Id))} end on {day[0].Instrument.Maturity:O}").ToArray();
        if (refusesEquals && clashes.Length > 0)
            throw new CalibrationException($"a bootstrap takes one instrument for each maturity, but {Names.Some(clashes, 4)}; drop one of each, or use a fit");
        foreach (var day in days)
            selection.Drop(one => one != day[0] && day.Contains(one), $"ends on the same day as {day[0].Id}");
    }

    private static List<Equation> ParGrid(ResolvedCurve curve, List<Candidate> kept)
    {
        if (kept.FirstOrDefault(one => one.Instrument is not ParBond || one.Instrument.Start != curve.Day.Spot) is { } other)
            throw new CalibrationException($"only par yields from spot can be interpolated as par rates, and {other.Id} is not one");

        var (spot, frequency, grid) = (curve.Day.Spot, curve.Day.Market.CouponsPerYear, new List<Equation>());
        for (var months = 12 / frequency; spot.AddMonths(months).DayNumber < kept[^1].LastDay; months += 12 / frequency)
        {
            var end = spot.AddMonths(months);
            var after = kept.First(one => one.LastDay > end.DayNumber);
            var before = kept.LastOrDefault(one => one.LastDay <= end.DayNumber) ?? after;
            var (from, to) = (spot.MonthsUntil(before.Instrument.Maturity), spot.MonthsUntil(after.Instrument.Maturity));
            var share = to == from ? 0 : (double)(months - from) / (to - from);
            grid.Add(new Equation(ParBond.Coupon(spot, end, frequency), end.DayNumber, before.Index, after.Index, share));
        }

        return grid;
    }
}
