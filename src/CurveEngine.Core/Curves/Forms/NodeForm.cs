namespace CurveEngine.Curves.Forms;

/// <summary>An interpolation. Its parameters are the log discount factors at its nodes.</summary>
internal abstract class NodeForm : BandedForm
{
    protected NodeForm(Interpolation interpolation, IEnumerable<double> nodeYears)
    {
        (Name, Times) = (Names.Of(interpolation), [0, .. nodeYears]);
        KnotYears = Times[1..];
        Parameters = [.. Enumerable.Range(1, LastNode).Select(node => FormParameter.Free($"node_{node}"))];
    }

    public override string Name { get; }

    public override IReadOnlyList<FormParameter> Parameters { get; }

    public override IReadOnlyList<double> KnotYears { get; }

    public override int Width => 2;

    /// <summary>Whether a value depends on the two nodes around it alone, so that nodes can be solved one by one.</summary>
    public virtual bool IsLocal => true;

    /// <summary>Time zero, and then the nodes.</summary>
    protected double[] Times { get; }

    protected int LastNode => Times.Length - 1;

    public static NodeForm Of(Interpolation interpolation, double[] nodeYears) => interpolation switch
    {
        Interpolation.LogLinear => new LogLinearForm(nodeYears),
        Interpolation.LinearZero => new LinearZeroForm(nodeYears),
        Interpolation.CubicZero => new CubicZeroForm(nodeYears),
        Interpolation.MonotoneConvex => new MonotoneConvexForm(nodeYears),
        _ => throw new InputException($"interpolation {interpolation} is unknown"),
    };

    public override double[] Flat(double rate) => [.. KnotYears.Select(years => -rate * years)];

    /// <summary>The node that starts the segment holding this time. The first and last segments reach outwards.</summary>
    protected int SegmentStart(double years)
    {
        var found = Times.AsSpan().BinarySearch(years);
        return Math.Clamp(found >= 0 ? found : ~found - 1, 0, LastNode - 1);
    }

    /// <summary>Carries the weights at the last node on in a straight line, which holds the forward rate.</summary>
    protected void HoldForward(double years, Span<double> value, ReadOnlySpan<double> slope)
    {
        for (var k = 0; k < value.Length && years > Times[^1]; k++)
            value[k] += slope[k] * (years - Times[^1]);
    }
}
