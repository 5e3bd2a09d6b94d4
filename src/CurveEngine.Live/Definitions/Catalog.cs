using CurveEngine.Calibration;
using CurveEngine.Risk;

namespace CurveEngine.Live;

/// <summary>The definitions resolved for one day. Immutable, so the next one can be worked out on any thread.</summary>
internal sealed class Catalog
{
    public Catalog(Today today) => (Definitions, Today, Curves, Portfolios) = (new(), today, [], []);

    private Catalog(Definitions definitions, Today today, Catalog before)
    {
        DefinitionLimits.Check(definitions);
        Today = today;
        ResolvedCurve[] curves = [.. definitions.Curves.Select(curve => before.Reusable(curve, today) ?? Resolve(curve, today))];
        Curves = curves.SequenceEqual(before.Curves) ? before.Curves : curves;

        // An unknown dependency, or a cycle with no solution, is refused here.
        if (Curves != before.Curves)
            _ = CurveGraph.Blocks([.. Curves.Select(curve => new CurveNode(curve))]);
        Portfolios =
        [
            .. definitions.Portfolios.Select(portfolio =>
                before.Portfolios.FirstOrDefault(old => Curves == before.Curves && ReferenceEquals(old.Pinned, portfolio))
                ?? Resolve(portfolio, Curves)),
        ];
        Definitions = Holding(definitions, Portfolios);
    }

    private Catalog(Catalog before, ResolvedPortfolio[] struck) =>
        (Definitions, Today, Curves, Portfolios) = (Holding(before.Definitions, struck), before.Today, before.Curves, struck);

    public Definitions Definitions { get; }

    public Today Today { get; }

    /// <summary>The same array as in the catalog before, unless a curve changed.</summary>
    public ResolvedCurve[] Curves { get; }

    public ResolvedPortfolio[] Portfolios { get; }

    public Catalog With(Definitions definitions) => new(definitions, Today, this);

    public Catalog With(Definitions definitions, Today today) => new(definitions, today, this);

    /// <summary>Keeps the rates and prices that positions were struck at, so that no later change strikes them again.</summary>
    public Catalog WithStruck(IEnumerable<ResolvedPortfolio> portfolios) => new(this, [.. portfolios]);

    private static Definitions Holding(Definitions definitions, ResolvedPortfolio[] portfolios) =>
        definitions with { Portfolios = [.. portfolios.Select(portfolio => portfolio.Pinned)] };

    private static ResolvedPortfolio Resolve(PortfolioDefinition portfolio, ResolvedCurve[] curves)
    {
        try
        {
            return new ResolvedPortfolio(portfolio, curves);
        }
        catch (InputException error)
        {
            throw new InputException($"portfolio '{portfolio.Name}': {error.Message}", error);
        }
    }

    private static ResolvedCurve Resolve(CurveDefinition curve, Today today)
    {
        try
        {
            return new ResolvedCurve(curve, today.In(curve.Market));
        }
        catch (InputException error)
        {
            throw new InputException($"curve '{curve.Name}': {error.Message}", error);
        }
    }

    private ResolvedCurve? Reusable(CurveDefinition curve, Today today) =>
        Curves.FirstOrDefault(old => ReferenceEquals(old.Definition, curve) && old.Day.Day == today.In(curve.Market));
}
