namespace CurveEngine.Live;

/// <summary>One result's place on the <see cref="Board"/>.</summary>
internal interface ISlot
{
    string Name { get; }

    /// <summary>Rises whenever its view would be another.</summary>
    long Changes { get; }
}

/// <summary>How far one group's results have come.</summary>
internal sealed class Progress
{
    public LogPoint Point { get; set; }
}

/// <summary>Which results the board shows, in the catalog's order.</summary>
internal sealed record Layout(
    Catalog Catalog, (CurveSlot Slot, Progress Progress)[] Curves, (PortfolioSlot Slot, Progress Progress)[] Portfolios)
{
    public (CurveSlot Slot, Progress Progress) Curve(string name) => Curves.Curve(name, place => place.Slot.Name, Catalog);

    public (PortfolioSlot Slot, Progress Progress) Portfolio(string name) =>
        Portfolios.Portfolio(name, place => place.Slot.Name, Catalog);
}
