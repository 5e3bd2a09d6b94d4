using CurveEngine.Files.Tables;
using CurveEngine.Instruments;

namespace CurveEngine.Files;

/// <summary>One holding of a positions file.</summary>
/// <param name="Position">The holding.</param>
/// <param name="Line">Where the row starts, counted from 1 at the file's first line.</param>
public sealed record PositionRow(Position Position, int Line);

/// <summary>What a positions file holds. Each of its data rows is in <see cref="Rows"/> or in <see cref="Rejected"/>.</summary>
public sealed class PositionTable
{
    internal PositionTable(
        string name, IReadOnlyList<PositionRow> rows, IReadOnlyList<RejectedRow> rejected, IReadOnlyList<string> warnings) =>
        (Name, Rows, Rejected, Warnings) = (name, rows, rejected, warnings);

    /// <summary>The file's path or name, as messages give it.</summary>
    public string Name { get; }

    /// <summary>The usable rows, in the file's order. Ids may repeat.</summary>
    public IReadOnlyList<PositionRow> Rows { get; }

    /// <summary>The other rows, each with its reason.</summary>
    public IReadOnlyList<RejectedRow> Rejected { get; }

    /// <summary>Doubts to show the user. Each names the file.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The columns that were not read. Each note names the file.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    internal TableReading? Reading { get; init; }
}
