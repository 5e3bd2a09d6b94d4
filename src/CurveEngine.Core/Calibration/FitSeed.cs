using CurveEngine.Pricing;

namespace CurveEngine.Calibration;

/// <summary>A solution in plain numbers, for a fit of the same curve to start from.</summary>
/// <param name="KnotYears">The shape of the form.</param>
/// <param name="Parameters">Its parameters.</param>
/// <param name="Outliers">The places, among the curve's instruments, of those that were left out.</param>
internal sealed record FitSeed(IReadOnlyList<double> KnotYears, double[] Parameters, int[] Outliers)
{
    public static FitSeed Of(CurveFit fit) => new(fit.KnotYears, fit.Curve.Parameters, fit.Summary.Outliers);

    public bool HasShapeOf(CurveState state) =>
        KnotYears.SequenceEqual(state.Form.KnotYears) && Parameters.Length == state.Parameters.Length;
}
