namespace CurveEngine.Files.Tables;

/// <summary>How a file was understood.</summary>
/// <param name="Layout">Whose layout it was taken for.</param>
/// <param name="Sheet">Null for text.</param>
/// <param name="HeaderLine">The header's line; where the file has none, the one before the data.</param>
/// <param name="Columns">In the file's order.</param>
internal sealed record TableReading(string Layout, string? Sheet, int HeaderLine, ColumnReading[] Columns);

/// <param name="Header">As written.</param>
/// <param name="TakenAs">Null if it was not read.</param>
/// <param name="Unit">Of its numbers, or the order of its dates, where the file left that open.</param>
internal sealed record ColumnReading(string Header, string? TakenAs, string? Unit);
