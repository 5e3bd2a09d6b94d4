using CurveEngine.Bootstrapping;
using CurveEngine.Dates;
using CurveEngine.Markets;
using CurveEngine.MoneyMarket;

namespace CurveEngine.Core.Tests.Bootstrapping;

/// <summary>Quotes are priced by hand on a made-up path of overnight rates, which the curve must give back.</summary>
public class MeetingStepsTests
{
    private static readonly (DateOnly Date, double MoveBp)[] Path =
        [(Date("2024-09-19"), -50), (Date("2024-11-08"), -25), (Date("2024-12-19"), -10), (Date("2025-01-30"), 0)];

    private static readonly BootstrapSettings Settings = new() { Meetings = [.. Path.Select(meeting => meeting.Date)] };

    private static DateOnly Spot => Date("2024-08-14");

    private static Fixings PathFixings =>
        new(Enumerable.Range(0, 100).Select(Date("2024-08-01").AddDays).ToDictionary(day => day, RatePct));

    [Theory]
    [InlineData("2024-08-12")]
    [InlineData("2024-09-10")]
    [InlineData("2024-09-18")]
    public void One_month_futures_give_each_move(string traded)
    {
        var rows = Enumerable.Range(1, 7).Select(place =>
        {
            var contract = FuturesContract.Of($"SR1#{place}", Date(traded));
            var days = Enumerable.Range(0, contract.Start.DaysUntil(contract.End)).Select(contract.Start.AddDays);
            return $"{contract},future,,,{100 - days.Average(RatePct)}";
        });
        AssertMoves(QuoteSet.Of(Market.UsdSofr, traded, rows).With(PathFixings));
    }

    [Fact]
    public void Monthly_swaps_give_each_move() =>
        AssertMoves(Swaps(Enumerable.Range(1, 7).Select(months => BusinessCalendar.Sofr.Following(Spot.AddMonths(months)))));

    [Fact]
    public void Swaps_that_end_on_a_meeting_and_pay_after_it_give_each_move() =>
        AssertMoves(Swaps([.. Settings.Meetings, Date("2025-03-20")]));

    [Fact]
    public void A_meeting_that_no_quote_reaches_has_no_move()
    {
        var fit =
            QuoteSet.Of(Market.UsdSofr, "2024-08-12", "a,ois,1M,5.3", "b,ois,4M,5", "c,ois,1Y,4.6").With(Settings).ExactFit();
        Assert.Equal([true, false, true, false], fit.Meetings.Select(meeting => meeting.MoveBp is not null));
        Assert.Contains("2024-11-08, 2025-01-30", Assert.Single(fit.Warnings));
    }

    [Fact]
    public void A_quote_just_after_the_last_meeting_is_kept_where_it_also_covers_the_days_before()
    {
        var quotes = QuoteSet.Of(Market.UsdSofr, "2024-08-12", "a,ois,1M,5.3", "b,ois,2025-02-03,5", "c,ois,1Y,4.6");
        Assert.Empty(quotes.With(Settings).ExactFit().Excluded);
    }

    [Fact]
    public void A_turn_lifts_the_nights_of_the_year_end_alone()
    {
        var curve = MadeUpMarkets.Layout("turns")[0].ExactFit().Curve;
        double NightPct(string day) => curve.InstantaneousForward(curve.YearsTo(Date(day))).Pct * 360 / 365;
        Assert.Equal(0.25, NightPct("2021-12-31") - NightPct("2021-12-30"), 1e-12);
        Assert.Equal(0.25, NightPct("2022-01-02") - NightPct("2022-01-03"), 1e-12);
    }

    private static double RatePct(DateOnly day) => 5.33 + Path.Where(step => step.Date <= day).Sum(step => step.MoveBp / 100);

    private static QuoteSet Swaps(IEnumerable<DateOnly> ends) => QuoteSet.Of(Market.UsdSofr, "2024-08-12", ends.Select(end =>
    {
        var nights = Fixings.Nights(Spot, end, BusinessCalendar.Sofr);
        var growth = nights.Aggregate(1.0, (grown, night) => grown * (1 + (RatePct(night.Day) * night.Days / 36_000)));
        return $",ois,{end:O},{(growth - 1) * 36_000 / Spot.DaysUntil(end)}";
    }));

    private static void AssertMoves(QuoteSet quotes) => Assert.Equal(
        Path.Select(meeting => meeting.MoveBp),
        quotes.With(Settings).ExactFit().Meetings.Select(meeting => meeting.MoveBp ?? double.NaN),
        (expected, actual) => Math.Abs(expected - actual) < 0.05);
}
