namespace CurveEngine.Live;

/// <summary>A tick with a yield, as a guard sees it.</summary>
/// <param name="Tick">What would go into the book.</param>
/// <param name="YieldBp">Its mid yield or rate.</param>
/// <param name="Position">Its place in the log.</param>
internal readonly record struct Print(BookQuote Tick, double YieldBp, ulong Position);

/// <summary>Judges the prints of one market from the book alone, in yield terms. Each version of the rules has its own.</summary>
internal abstract class Guard
{
    /// <summary>Puts a print into the book, with any held ones that it confirms, or returns why it is held back.</summary>
    public abstract string? Offer(BookEntry entry, in BookQuote tick, double yieldBp, ulong position, bool isRelaxed);

    public abstract void ReleaseAll();

    /// <summary>A withdrawal takes a held print away too.</summary>
    public abstract void Forget(BookEntry entry);
}
