using CurveEngine.Curves;
using CurveEngine.Pricing;

namespace CurveEngine.Calibration;

/// <summary>A solved curve outside its calibrator. The next copy overwrites it, and allocates only after a new plan.</summary>
internal sealed class FitCopy
{
    private readonly ResolvedCurve _source;
    private readonly QuoteState[] _quotes;
    private CurvePlan _plan;

    public FitCopy(CurveNode node, CurvePlan plan, FitSummary summary) =>
        (_source, _quotes, _plan, Curve, Summary) = (node.Source, [.. node.Quotes], plan, node.Curve(summary.Outliers), summary);

    /// <summary>Its parameters are overwritten too, so nobody may keep it.</summary>
    public DiscountCurve Curve { get; private set; }

    public FitSummary Summary { get; private set; }

    public int Used => _plan.Used.Count - Summary.Outliers.Length;

    public void Take(CurveNode node, CurvePlan plan, FitSummary summary)
    {
        node.Quotes.AsSpan().CopyTo(_quotes);
        if (!ReferenceEquals(plan, _plan) || !summary.Outliers.AsSpan().SequenceEqual(Summary.Outliers)
            || !TryOverwrite(Curve, node))
            Curve = node.Curve(summary.Outliers);
        (_plan, Summary) = (plan, summary);
    }

    public CurveSnapshot Freeze()
    {
        var quotes = GC.AllocateUninitializedArray<QuoteState>(_quotes.Length);
        _quotes.AsSpan().CopyTo(quotes);
        return new(_source, quotes, new(_source, _plan, quotes, Curve.Copy(), Summary), null);
    }

    private static bool TryOverwrite(DiscountCurve? curve, CurveNode node)
    {
        if (curve?.Form != node.State.Form)
            return false;
        node.State.Parameters.CopyTo(curve.Parameters);
        for (var k = 0; k < curve.Links.Length; k++)
        {
            if (!TryOverwrite(curve.Links[k].Curve, node.Links[k].Curve))
                return false;
        }

        return node.Base is null || TryOverwrite(curve.Base, node.Base);
    }
}
