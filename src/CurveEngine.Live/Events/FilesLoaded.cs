using CurveEngine.Calibration;
using CurveEngine.Instruments;
using CurveEngine.Risk;

namespace CurveEngine.Live;

/// <summary>What a start took from its files, by name, so that a later start can tell what has changed in them.</summary>
internal sealed record FilesLoaded(
    IReadOnlyDictionary<string, LoadedCurve> Curves, IReadOnlyDictionary<string, PortfolioDefinition> Portfolios) : EngineEvent
{
    public static FilesLoaded Nothing { get; } =
        new(new Dictionary<string, LoadedCurve>(), new Dictionary<string, PortfolioDefinition>());
}

internal sealed record LoadedCurve(CurveDefinition Definition, DateOnly? QuoteDate, IReadOnlyDictionary<string, Quote> Quotes);

/// <summary>
/// A step of loading a start's files. It counts only while no other loading has ended since this one began, so that of two nodes
/// that start together, the slower one undoes nothing.
/// </summary>
/// <param name="Loadings">The number of loadings that had ended when this one began.</param>
/// <param name="Step">A definition, the files' prices, or at last <see cref="FilesLoaded"/>.</param>
internal sealed record FromFiles(int Loadings, EngineEvent Step) : EngineEvent
{
    public override int Length => Step.Length;
}
