using System.Collections.Immutable;
using CurveEngine.Calibration;

namespace CurveEngine.Live;

/// <summary>Every result as of one position of the log. Immutable.</summary>
/// <param name="Cursor">The position.</param>
/// <param name="TimeUnixNs">The engine's time there.</param>
/// <param name="WallUnixNs">The wall time at which that event was logged.</param>
/// <param name="Catalog">The definitions.</param>
/// <param name="Curves">Parallel to the catalog's.</param>
/// <param name="Portfolios">Parallel to the catalog's.</param>
/// <param name="TreasuryFuturesPrices">By contract code.</param>
internal sealed record Frame(
    Cursor Cursor,
    long TimeUnixNs,
    long WallUnixNs,
    Catalog Catalog,
    CurveView[] Curves,
    PortfolioView[] Portfolios,
    ImmutableDictionary<string, double> TreasuryFuturesPrices)
{
    public CurveView Curve(string name)
    {
        foreach (var curve in Curves)
        {
            if (curve.Name == name)
                return curve;
        }

        throw new UnknownNameException("curve", name, Curves.Select(curve => curve.Name));
    }

    public PortfolioView Portfolio(string name)
    {
        foreach (var portfolio in Portfolios)
        {
            if (portfolio.Name == name)
                return portfolio;
        }

        throw new UnknownNameException("portfolio", name, Portfolios.Select(portfolio => portfolio.Name));
    }

    /// <summary>A curve with all that it depends on: enough to solve it again elsewhere.</summary>
    public CurveSnapshot[] SnapshotsFor(string curve)
    {
        List<string> names = [curve];
        for (var k = 0; k < names.Count; k++)
            names.AddRange([.. Curve(names[k]).Snapshot.Source.Definition.Dependencies.Except(names)]);
        return [.. names.Select(name => Curve(name).Snapshot)];
    }
}
