using CurveEngine.Live;

namespace CurveEngine.Journal;

/// <summary>A log beside which the published curves and the named marks are kept.</summary>
internal interface IKeepsHistory
{
    /// <summary>Where a <see cref="JournalReader"/> finds them.</summary>
    string Folder { get; }

    /// <summary>Keeps the engine's curves for good, and returns once they are on the disk.</summary>
    Task<NamedMark> MarkAsync(string name, LiveEngine engine, CancellationToken cancellation);
}
