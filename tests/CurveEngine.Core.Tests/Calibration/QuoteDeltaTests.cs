using CurveEngine.Bootstrapping;
using CurveEngine.Core.Tests.Bootstrapping;
using CurveEngine.Curves;
using CurveEngine.Markets;
using CurveEngine.Pricing;

namespace CurveEngine.Core.Tests.Calibration;

public class QuoteDeltaTests
{
    [Theory]
    [MemberData(nameof(MadeUpMarkets.Layouts), MemberType = typeof(MadeUpMarkets))]
    public void The_adjoint_matches_bump_and_refit(string layout, Interpolation interpolation) =>
        Compare(MadeUpMarkets.Layout(layout, interpolation), 1e-5);

    [Theory]
    [MemberData(nameof(QuoteSet.Interpolations), MemberType = typeof(QuoteSet))]
    public void So_it_does_where_overlaps_are_fitted(Interpolation interpolation) => Compare(
        [MadeUpMarkets.Strip.With(new BootstrapSettings { Overlap = OverlapRule.LeastSquares, Interpolation = interpolation })],
        1e-3);

    private static void Compare(QuoteSet[] sets, double shareOfLargest)
    {
        const double BumpBp = 0.001;
        var calibrator = QuoteSet.Calibrator(sets);
        var (node, start) = (calibrator.Curves[0], Date("2021-11-04"));
        CurveDay Paid(int days) => sets[0].Definition.Market.DiscountKey.On(start.AddDays(days));
        var claims = Enumerable.Range(1, 60).SelectMany(k => new[]
        {
            new Claim(1e6 * Math.Sin(k), Paid(3 * k * k)),
            Claim.Growth(
                1e6 * Math.Cos(k), CurveKey.Own, start.AddDays(170 * k), start.AddDays((170 * k) + 91), Paid((170 * k) + 93)),
        });
        var value = ClaimRatio.ValueOn(Paid(0), [.. claims]);
        double Bumped(string id, double shiftBp)
        {
            calibrator.ShiftQuote(id, shiftBp);
            var curve = calibrator.Fit(node.Name).Curve;
            calibrator.ShiftQuote(id, -shiftBp);
            return value.On(curve.CurveOf);
        }

        // The deltas are taken after a large warm move, when any kept factorisation is old.
        var ids = calibrator.Curves.SelectMany(curve => curve.Source.Terms).Select(terms => terms.Id).ToArray();
        calibrator.Refit();
        foreach (var id in ids)
            calibrator.ShiftQuote(id, 10);
        calibrator.RefitExactly();
        var table = new ClaimTable([node.Row(value)]);
        table.Evaluate();
        calibrator.SolveDeltas(table, [1]);
        var deltas = calibrator.Curves.SelectMany(curve => curve.Deltas).ToArray();
        var expected = ids.Select(id => (Bumped(id, BumpBp) - Bumped(id, -BumpBp)) / (2 * BumpBp)).ToArray();
        Assert.All(expected, (delta, k) => Assert.Equal(delta, deltas[k], shareOfLargest * expected.Max(Math.Abs)));
    }
}
