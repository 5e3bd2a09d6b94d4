using CurveEngine.Calibration;
using CurveEngine.Curves;
using CurveEngine.Live;
using CurveEngine.MoneyMarket;

namespace CurveEngine.Journal;

/// <summary>A curve as it was published.</summary>
/// <param name="Row">Its place in the history, which orders equal times.</param>
/// <param name="Cursor">What it included.</param>
/// <param name="TimeUnixNs">The engine's time then.</param>
/// <param name="WallUnixNs">The wall's.</param>
internal sealed record PastCurve(long Row, Cursor Cursor, long TimeUnixNs, long WallUnixNs)
{
    /// <summary>Null where the curve was deleted.</summary>
    public CurveStatus? Status { get; init; }

    public string Reason { get; init; } = "";

    public CurveMethod Method { get; init; }

    public long TicksMerged { get; init; }

    public long TicksTotal { get; init; }

    /// <summary>Stored with a fit alone, as are the provisional fixings.</summary>
    public int HeldQuotes { get; init; }

    public IReadOnlyList<ProvisionalFixing> ProvisionalFixings { get; init; } = [];

    public PastFit? Fit { get; init; }
}

/// <summary>Its outliers go by their places in the definition of that time.</summary>
internal sealed record PastFit(int Used, double RmseBp, long FittedUnixNs, DiscountCurve Curve, int[] Outliers);

/// <summary>A stretch of a curve's history, both ends included.</summary>
/// <param name="Curve">Its name.</param>
/// <param name="FromUnixNs">The start.</param>
/// <param name="ToUnixNs">The end.</param>
/// <param name="IsByWall">Whether those are the wall's times, and not the engine's.</param>
internal sealed record HistoryRange(string Curve, long FromUnixNs, long ToUnixNs, bool IsByWall)
{
    /// <summary>Of the curves at the very start, only those after this row count.</summary>
    public long AfterRow { get; init; }

    /// <summary>If given, only the last curve of each interval of this length counts.</summary>
    public long? EveryNs { get; init; }

    public long TimeOf(PastCurve curve) => IsByWall ? curve.WallUnixNs : curve.TimeUnixNs;

    public HistoryRange After(PastCurve curve) => this with { FromUnixNs = TimeOf(curve), AfterRow = curve.Row };
}
