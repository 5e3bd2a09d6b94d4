namespace CurveEngine.Live;

/// <summary>The results that go through the log before they count. A refit by itself changes no state.</summary>
internal sealed partial class Engine
{
    /// <summary>The strikes and marks that the last refit found, for the caller to log. Each is given once.</summary>
    public IReadOnlyList<Finding> TakeFindings()
    {
        List<Finding>? findings = null;
        foreach (var portfolio in _portfolios)
        {
            if (portfolio.TakeStrikes() is { } strikes)
                (findings ??= []).Add(strikes);
            if (portfolio.TakeMark(Board) is { } mark)
                (findings ??= []).Add(mark);
        }

        return findings ?? (IReadOnlyList<Finding>)[];
    }

    private void Apply(Finding finding)
    {
        switch (finding)
        {
            case BasinFound found:
                if (Array.Find(_curves, one => one.Source.Name == found.Curve) is { } curve
                    && curve.Version <= found.AsOfPosition)
                    (curve.Seed, curve.Version) = (found.Solution, _last.Cursor.Position);
                break;
            case PositionsStruck(var name, var struck):
                Adopt(Catalog.WithStruck(Catalog.Portfolios.Select(one => one.Name == name ? one.Struck(struck) : one)));
                break;
            case MarkTaken taken:
                Array.Find(_portfolios, portfolio => portfolio.Source.Name == taken.Portfolio.Name)?.Take(taken);
                break;
        }
    }
}
