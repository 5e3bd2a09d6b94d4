using System.CommandLine;
using CurveEngine.Calibration;
using CurveEngine.Cli.Flags;
using CurveEngine.Journal;
using CurveEngine.Live;
using CurveEngine.Markets;

namespace CurveEngine.Cli.Serving;

/// <summary><c>--at-mark</c>: a server's named mark, in place of curves that are built from files.</summary>
internal sealed class MarkFlags(Command command, InputFlags input)
{
    public Option<string> Name { get; } =
        command.AddText("--at-mark", "NAME", "Use the curves and the day of this mark, from --server or --data.");

    public ArchiveFlags Archive { get; } = new(command);

    /// <summary>The curve of that name, or else the first that was built, in that market if one is given.</summary>
    public static (CurveView View, CurveFit Fit) Pick(NamedMark mark, string? name, Market? market)
    {
        var views = mark.Views();
        var suited = views.Where(view =>
            (name ?? view.Name) == view.Name && (market ?? MarketOf(view)).Name == MarketOf(view).Name);
        var picked = suited.OrderBy(view => view.Fit is null).FirstOrDefault() ?? throw new InputException(
            $"mark '{mark.Name}' has no curve{(name is null ? "" : $" '{name}'")}{(market is null ? "" : $" in {market}")}; "
            + $"it has {Names.Some(views.Select(view => view.Name))}");
        return (picked, picked.Fit
            ?? throw new CalibrationException($"mark '{mark.Name}', curve '{picked.Name}': {picked.Reason}"));
    }

    /// <summary>Null without the flag.</summary>
    public NamedMark? Read(Invocation call)
    {
        if (call.Get(Name) is not { } name)
            return null;
        foreach (var flag in input.DayFlags)
            call.RequireAtMostOne(Name, flag);
        return Read(call, name);
    }

    public NamedMark Read(Invocation call, string name)
    {
        var mark = Archive.Mark(call, name);
        foreach (var curve in mark.Curves.Where(curve => curve.Status == CurveStatus.Stale))
            call.Terminal.Warn($"mark '{name}': curve '{curve.Curve.Definition.Name}' was stale: {curve.Reason}");
        return mark;
    }

    private static Market MarketOf(CurveView view) => view.Snapshot.Source.Definition.Market;
}
