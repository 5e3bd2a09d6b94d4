using CurveEngine.Analytics;
using CurveEngine.Calibration;
using CurveEngine.Fitting;
using CurveEngine.Markets;

namespace CurveEngine.Core.Tests.Fitting;

/// <summary>What the publishers' files show, on bonds that are priced from a known curve.</summary>
public class MadeUpFitTests
{
    private static readonly FitSettings ByDuration = new() { Weights = FitWeights.Duration };

    [Theory]
    [InlineData(CurveMethod.BSpline)]
    [InlineData(CurveMethod.SmoothingSpline)]
    public void The_log_splines_follow_the_true_curve_and_not_the_noise(CurveMethod method)
    {
        var fit = BondBook.MadeUp.By(method).Fit();
        Assert.InRange(BondBook.GapBp(BondBook.Truth, fit.Curve, fromYears: 1), 0, 3);
        Assert.InRange(new ForwardShape(fit.Curve).Reversals, 0, 6);
    }

    [Theory]
    [ClassData(typeof(EveryFittedMethod))]
    public void Every_method_finds_two_misprints(CurveMethod method)
    {
        var book = BondBook.MadeUp.By(method, ByDuration);
        Assert.Equal(
            ["B2", "B6"], book.Quoting("B2", book.Shifted("B2", -150)).Quoting("B6", book.Shifted("B6", 90)).Fit().Outliers());
    }

    [Theory]
    [InlineData("uk-gilt")]
    [InlineData("de-bund")]
    public void Every_method_gives_back_the_ten_year_rate_of_gilts_and_Bunds(string market)
    {
        var truth = BondBook.TruthIn(Market.Parse(market));
        var book = BondBook.PricedOn(truth, noiseBp: 3);
        Assert.All(BondBook.Methods, method =>
            Assert.Equal(truth.ZeroRate(10).Pct, book.By(method, ByDuration).Fit().Curve.ZeroRate(10).Pct, 0.1));
    }

    [Fact]
    public void Svensson_on_seven_bonds_outlasts_wild_prints_and_ends_on_the_cold_fit()
    {
        string[] ids = ["B20", "B32", "B56", "B69", "B89", "B104", "B119"];
        var book = BondBook.MadeUp.Without([.. BondBook.MadeUp.Quotes.Keys.Except(ids)]);
        var (calibrator, random) = (book.Calibrator(), new Random(3));
        for (var tick = 1; tick <= 2000; tick++)
        {
            var id = ids[random.Next(ids.Length)];
            calibrator.Tick(id, book.Shifted(id, (tick % 100 == 50 ? 60 : 1) * (random.NextDouble() - 0.5)));
            Assert.Equal(ids.Length, calibrator.Published().Used);
        }

        foreach (var id in ids)
            calibrator.Tick(id, book.Quotes[id]);
        Assert.Equal(book.Fit().RmseBp, calibrator.Published().RmseBp, 0.05);
    }
}
