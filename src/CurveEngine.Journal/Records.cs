using CurveEngine.Calibration;
using CurveEngine.Curves;
using CurveEngine.Live;

namespace CurveEngine.Journal;

/// <summary>An engine's state after one commit.</summary>
internal sealed record Snapshot(long Commit, Cursor Cursor, long WallUnixNs, EngineState State)
{
    public Engine Restore() => new(State, new(new TimerMark(), Cursor, WallUnixNs));
}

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

    public PastFit? Fit { get; init; }
}

internal sealed record PastFit(int Used, double RmseBp, long FittedUnixNs, DiscountCurve Curve);

/// <summary>Every curve of one frame with its quotes, under a name. It never changes, and no retention removes it.</summary>
internal sealed record NamedMark(string Name, Cursor Cursor, long TimeUnixNs, long WallUnixNs, MarkedCurve[] Curves)
{
    private const int LongestName = 200;

    public static NamedMark Of(string name, Frame frame)
    {
        if (string.IsNullOrWhiteSpace(name) || name.Length > LongestName || name.Any(char.IsControl))
            throw new InputException($"a mark needs a name of up to {LongestName} printable characters");
        if (Array.TrueForAll(frame.Curves, curve => curve.Snapshot.Fit is null))
            throw new CalibrationException("no curve is built, so there is nothing to mark");

        MarkedCurve[] curves =
            [.. frame.Curves.Select(curve => new MarkedCurve(curve.Status, curve.Reason, FrozenCurve.Of(curve.Snapshot)))];
        return new(name, frame.Cursor, frame.TimeUnixNs, frame.WallUnixNs, curves);
    }

    public CurveSnapshot[] Restore() => FrozenCurve.Restore([.. Curves.Select(curve => curve.Curve)]);

    public CurveView[] Views() =>
    [
        .. Restore().Zip(Curves, (snapshot, curve) =>
            new CurveView(snapshot, curve.Status, curve.Reason, snapshot.Fit, TimeUnixNs, 0, 0)),
    ];
}

internal sealed record MarkedCurve(CurveStatus Status, string? Reason, FrozenCurve Curve);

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
