using CurveEngine.Analytics;
using CurveEngine.Calibration;
using CurveEngine.Core.Tests.Fitting;
using CurveEngine.Curves;
using CurveEngine.Markets;

namespace CurveEngine.Core.Tests.Analytics;

public class MethodScoreTests
{
    private static readonly BondBook Book = BondBook.MadeUp;

    [Fact]
    public void The_form_that_made_the_prices_predicts_them_best()
    {
        var scores = MethodScore.Compare(Book.Definition, Book.Day, Book.Quotes);
        var (best, exact) = (scores[0], scores.Single(score => score.Method == CurveMethod.Bootstrap));

        // Noise that is even over 3 bp either way has a standard deviation of the root of 3.
        Assert.Equal(Enum.GetValues<CurveMethod>(), scores.Select(score => score.Method).Order());
        Assert.Equal(CurveMethod.Svensson, best.Method);
        Assert.Equal(Math.Sqrt(3), best.LeaveOutRmseBp.GetValueOrDefault(), 0.2);
        Assert.True(exact.Fit?.RmseBp < 1e-6 && exact.LeaveOutRmseBp > best.LeaveOutRmseBp);
        Assert.True(exact.Forwards?.RoughnessBp > 10 * best.Forwards?.RoughnessBp);
    }

    [Fact]
    public void Few_quotes_are_left_out_one_at_a_time()
    {
        var book = Book.Without([.. Book.Quotes.Keys.Where((_, k) => k % 13 != 0)]).By(CurveMethod.NelsonSiegel);
        var errorsBp =
            book.Quotes.Keys.Skip(1).SkipLast(1).Select(id => book.Filtered(new() { Exclude = [id] }).Fit().Unused[0].ErrorBp);
        Assert.Equal(
            Math.Sqrt(errorsBp.Average(error => error * error)),
            MethodScore.Of(book.Definition, book.Day, book.Quotes).LeaveOutRmseBp.GetValueOrDefault(),
            1e-9);
    }

    [Fact]
    public void Each_method_takes_its_own_settings_and_one_that_fails_says_why()
    {
        var book =
            Book.Without([.. Book.Quotes.Keys.Where((_, k) => k % 29 != 0)]).By(CurveMethod.Svensson, new() { KnotYears = [5] });
        var scores = MethodScore.Compare(book.Definition, book.Day, book.Quotes).ToDictionary(score => score.Method);

        Assert.Equal(5, scores[CurveMethod.BSpline].Fit?.KnotYears[0]);
        Assert.StartsWith("too few quotes", scores[CurveMethod.Svensson].Failure);
        Assert.StartsWith("with some quotes left out, too few", scores[CurveMethod.ExponentialSpline].Failure);
        Assert.NotNull(scores[CurveMethod.ExponentialSpline].Fit);
    }

    [Fact]
    public void The_shape_counts_turns_of_over_10_bp()
    {
        double[] yearlyForwardsPct = [3, 4, 3.95, 5, 4.5, 4.7];
        var nodes = yearlyForwardsPct.Select((_, year) => (year + 1.0, Math.Exp(-yearlyForwardsPct.Take(year + 1).Sum() / 100)));
        var shape = new ForwardShape(DiscountCurve.FromDiscountFactors(Market.UsTreasury, Book.Day, nodes));

        // Each step bends the line twice, among the 67 bends of 69 months.
        Assert.Equal(2, shape.Reversals);
        Assert.Equal([3, 5], [shape.LowestPct, shape.HighestPct], KnownCurveTests.Within(1e-9));
        Assert.Equal(Math.Sqrt(2 * new[] { 100.0, 5, 105, 50, 20 }.Sum(step => step * step) / 67), shape.RoughnessBp, 1e-7);
    }
}
