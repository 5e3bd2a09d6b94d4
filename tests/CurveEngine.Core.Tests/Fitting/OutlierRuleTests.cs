using CurveEngine.Calibration;
using CurveEngine.Instruments;

namespace CurveEngine.Core.Tests.Fitting;

public class OutlierRuleTests
{
    private static readonly BondBook Book = BondBook.MadeUp;

    [Theory]
    [InlineData(40, 50.0, false)]
    [InlineData(70, 50.0, true)]
    [InlineData(-70, 50.0, true)]
    [InlineData(70, null, false)]
    [InlineData(40, 10.0, true)]
    [InlineData(15, 1.0, false)]
    public void An_outlier_is_over_both_the_limit_and_ten_deviations(double offBp, double? limitBp, bool isOut)
    {
        var book = Book.By(CurveMethod.Svensson, new() { OutlierBp = limitBp });
        var calibrator = book.Calibrator();
        calibrator.Tick("B40", book.Shifted("B40", offBp));

        string[] expected = isOut ? ["B40"] : [];
        Assert.Equal(expected, book.Quoting("B40", book.Shifted("B40", offBp)).Fit().Outliers());
        Assert.Equal(expected, calibrator.Published().Outliers());
    }

    [Theory]
    [ClassData(typeof(EveryFittedMethod))]
    public void A_slipped_decimal_point_is_left_out_cold_and_warm_and_the_right_price_comes_back(CurveMethod method)
    {
        var book = Book.By(method);
        var (calibrator, before) = (book.Calibrator(), book.Fit());
        foreach (var id in new[] { "B0", "B60", "B119" })
        {
            foreach (var factor in new[] { 0.01, 0.1, 10, 1000 })
            {
                var typo = Quote.Price(factor * book.Price(id));
                var cold = book.Quoting(id, typo).Fit();
                calibrator.Tick(id, typo);

                Assert.Equal([id], cold.Outliers());
                Assert.Equal(before.RmseBp, cold.RmseBp, 0.1);
                Assert.InRange(BondBook.GapBp(cold.Curve, calibrator.Published().Curve), 0, 0.01);
            }

            calibrator.Tick(id, book.Quotes[id]);
            Assert.InRange(BondBook.GapBp(before.Curve, calibrator.Published().Curve), 0, 0.01);
        }
    }

    [Theory]
    [InlineData(CurveMethod.Svensson, 120, true)]
    [InlineData(CurveMethod.Svensson, 120, false)]
    [InlineData(CurveMethod.BSpline, 120, true)]
    [InlineData(CurveMethod.BSpline, 24, true)]
    [InlineData(CurveMethod.BSpline, 24, false)]
    [InlineData(CurveMethod.Svensson, 24, true)]
    public void A_market_that_really_jumps_is_not_locked_out(CurveMethod method, int movers, bool refitsEachTick)
    {
        var book = Book.By(method);
        var calibrator = book.Calibrator();
        int[] order = [.. Enumerable.Range(0, movers)];
        new Random(5).Shuffle(order);
        foreach (var k in order)
        {
            var quote = Book.Shifted($"B{k}", movers == 120 ? 100 : -150.0 * (movers - k) / movers);
            book = book.Quoting($"B{k}", quote);
            calibrator.SetQuote($"B{k}", quote);
            if (refitsEachTick)
                calibrator.Refit();
        }

        calibrator.Refit();
        Assert.Empty(calibrator.Published().Outliers());
        Assert.Equal(book.Fit().Curve.ZeroRate(0.5).Pct, calibrator.Published().Curve.ZeroRate(0.5).Pct, 0.1);
    }

    [Fact]
    public void The_robust_loss_resists_what_is_too_small_to_drop()
    {
        double MoveBp(double? robustBp)
        {
            var book = Book.By(CurveMethod.BSpline, new() { RobustBp = robustBp });
            return BondBook.GapBp(book.Fit().Curve, book.Quoting("B20", book.Shifted("B20", 40)).Fit().Curve);
        }

        Assert.InRange(MoveBp(3), 0, MoveBp(null) / 3);
    }

    [Fact]
    public void A_third_of_the_quotes_can_go_wild_at_once()
    {
        var book = BondBook.MadeUp.By(CurveMethod.NelsonSiegel);
        var calibrator = book.Calibrator();
        string[] wild = [.. Enumerable.Range(0, 40).Select(k => $"B{(3 * k) + 1}")];
        foreach (var (k, id) in wild.Index())
            calibrator.SetQuote(id, book.Shifted(id, 200 + k));
        calibrator.Refit();

        Assert.Equal(wild.Order(), calibrator.Published().Outliers().Order());
    }
}
