namespace CurveEngine.Curves.Forms;

/// <summary>A form at times of which some lie past its end. There the log discount factor is the end's, scaled by time.</summary>
internal sealed class FlatTailGrid(CurveForm form, double[] years, double endYears) : FormGrid
{
    private readonly FormGrid _inside = form.Bind([.. years.Select(time => Math.Min(time, endYears))]);
    private readonly double[] _scales = [.. years.Select(time => Math.Max(1, time / endYears))];
    private readonly double[] _weights = new double[years.Length];

    public override void Evaluate(ReadOnlySpan<double> parameters, Span<double> logDiscounts)
    {
        _inside.Evaluate(parameters, logDiscounts);
        VectorMath.Multiply(_scales, logDiscounts, logDiscounts);
    }

    public override void PullBack(ReadOnlySpan<double> weights, Span<double> gradient) =>
        _inside.PullBack(Scaled(weights), gradient);

    public override void Slope(int parameter, Span<double> slopes)
    {
        _inside.Slope(parameter, slopes);
        VectorMath.Multiply(_scales, slopes, slopes);
    }

    public override void AddCurvature(ReadOnlySpan<double> weights, double[][] hessian) =>
        _inside.AddCurvature(Scaled(weights), hessian);

    private double[] Scaled(ReadOnlySpan<double> weights)
    {
        VectorMath.Multiply(_scales, weights, _weights);
        return _weights;
    }
}
