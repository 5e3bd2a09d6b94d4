namespace CurveEngine.Files.Tables;

/// <summary>A row's trimmed cells, and the line on which it starts.</summary>
internal readonly record struct Row(int Line, string[] Cells)
{
    public string this[int index] => (uint)index < (uint)Cells.Length ? Cells[index] : "";

    public bool IsBlank => Array.TrueForAll(Cells, cell => cell.Length == 0);
}

/// <summary>A grid of text with no meaning yet. Blank rows are left out.</summary>
/// <param name="Name">A worksheet's name; null for text.</param>
/// <param name="Separator">Null for a worksheet.</param>
/// <param name="Head">The first rows, enough to find a header and to judge a stream's columns.</param>
/// <param name="ReadRows">Reads all rows from the start, lazily, up to a number of unpacked bytes.</param>
internal sealed record Sheet(string? Name, char? Separator, IReadOnlyList<Row> Head, Func<long, IEnumerable<Row>> ReadRows)
{
    public const int HeadRows = 200;

    /// <summary>Bounds the memory of a file that is read whole: a tiny cell costs far more than its bytes.</summary>
    public const int MaxCells = 20_000_000;

    /// <summary>The commonest number of cells in a row.</summary>
    public int DefaultWidth =>
        Head.CountBy(row => row.Cells.Length).OrderBy(width => (width.Value, width.Key)).LastOrDefault().Key;
}
