using CurveEngine.Calibration;

namespace CurveEngine.Live;

/// <summary>The results that go through the log before they count. A refit by itself changes no state.</summary>
internal sealed partial class Engine
{
    /// <summary>By curve: the position at which its definition, its day or its minimum was last replaced.</summary>
    private readonly Dictionary<string, ulong> _versions = [];

    /// <summary>Of the last refit.</summary>
    private CurveView[] _views = [];

    /// <summary>The strikes and marks that the last refit found, for the caller to log. Each is given once.</summary>
    public IReadOnlyList<Finding> TakeFindings(Frame frame)
    {
        List<Finding>? findings = null;
        foreach (var portfolio in _portfolios)
        {
            if (portfolio.TakeStrikes() is { } strikes)
                (findings ??= []).Add(strikes);
            if (portfolio.TakeMark(frame) is { } mark)
                (findings ??= []).Add(mark);
        }

        return findings ?? (IReadOnlyList<Finding>)[];
    }

    private void Apply(Finding finding)
    {
        switch (finding)
        {
            case BasinFound found when _versions.GetValueOrDefault(found.Curve) <= found.AsOfPosition:
                if (!Array.Exists(_curves, curve => curve.Source.Name == found.Curve))
                    return;
                _calibrator.RestartFrom(_calibrator.NodeOf(found.Curve), found.Solution);
                _versions[found.Curve] = _last.Cursor.Position;
                break;
            case PositionsStruck(var name, var struck):
                Adopt(Catalog.WithStruck(Catalog.Portfolios.Select(one => one.Name == name ? one.Struck(struck) : one)));
                break;
            case MarkTaken taken:
                Array.Find(_portfolios, portfolio => portfolio.Source.Name == taken.Portfolio.Name)?.Take(taken);
                break;
        }
    }

    private Dictionary<string, SavedBasin> ExportBasins() => Catalog.Curves.ToDictionary(
        curve => curve.Name,
        curve => new SavedBasin(
            _versions.GetValueOrDefault(curve.Name),
            Array.Find(_views, view => view.Snapshot.Source == curve)?.Snapshot.Fit is { } fit ? FitSeed.Of(fit) : null));

    private void ImportBasins(Dictionary<string, SavedBasin> basins)
    {
        foreach (var (curve, (version, seed)) in basins)
        {
            _versions[curve] = version;
            _calibrator.RestartFrom(_calibrator.NodeOf(curve), seed);
        }
    }

    private void NoteVersions(Catalog next)
    {
        foreach (var curve in next.Curves.Except(Catalog.Curves))
            _versions[curve.Name] = _last.Cursor.Position;
    }
}
