namespace CurveEngine.Curves.Forms;

/// <summary>A form at fixed times. Derivatives are taken at the parameters that were last evaluated.</summary>
internal abstract class FormGrid
{
    public abstract void Evaluate(ReadOnlySpan<double> parameters, Span<double> logDiscounts);

    /// <summary>Adds the gradient of the weighted sum of log discount factors.</summary>
    public abstract void PullBack(ReadOnlySpan<double> weights, Span<double> gradient);

    /// <summary>The derivative of each log discount factor in one parameter.</summary>
    public abstract void Slope(int parameter, Span<double> slopes);

    /// <summary>Adds the second derivatives of the weighted sum of log discount factors, on and below the diagonal.</summary>
    public virtual void AddCurvature(ReadOnlySpan<double> weights, double[][] hessian)
    {
    }
}
