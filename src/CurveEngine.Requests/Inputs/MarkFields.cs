using CurveEngine.Calibration;
using CurveEngine.Markets;

namespace CurveEngine.Requests;

/// <summary>One curve of a server's named mark. <paramref name="Reason"/> says why it was not live.</summary>
internal sealed record MarkCurve(CurveSnapshot Snapshot, bool WasStale, string? Reason)
{
    public string Name => Snapshot.Source.Name;

    public Market Market => Snapshot.Source.Definition.Market;
}

/// <summary><c>--at-mark</c>: a server's named mark, in place of curves that are built from files.</summary>
internal sealed class MarkFields(FieldSet fields, InputFields input)
{
    public Field<string> AtMark { get; } =
        fields.AddText("--at-mark", "NAME", "Use the curves and the day of this named mark of the server or the journal.");

    /// <summary>The curve of that name, or else the first that was built, in that market if one is given.</summary>
    public static CurveFit Pick(string mark, IReadOnlyList<MarkCurve> curves, string? name, Market? market)
    {
        var suited = curves.Where(one => (name ?? one.Name) == one.Name && (market ?? one.Market).Name == one.Market.Name);
        var picked = suited.OrderBy(one => one.Snapshot.Fit is null).FirstOrDefault() ?? throw new InputException(
            $"mark '{mark}' has no curve{(name is null ? "" : $" '{name}'")}{(market is null ? "" : $" in {market}")}; "
            + $"it has {Names.Some(curves.Select(one => one.Name))}");
        return picked.Snapshot.Fit ?? throw new CalibrationException($"mark '{mark}', curve '{picked.Name}': {picked.Reason}");
    }

    public static IReadOnlyList<MarkCurve> Read(Call call, string mark)
    {
        var curves = call.ReadMark(mark);
        foreach (var curve in curves.Where(curve => curve.WasStale))
            call.Warn($"mark '{mark}': curve '{curve.Name}' was stale: {curve.Reason}");
        return curves;
    }

    /// <summary>The mark's name; null without the field. A mark has its own day.</summary>
    public string? Name(Call call)
    {
        call.RequireNoneWith(AtMark, input.DayFields);
        return call.Get(AtMark);
    }
}
