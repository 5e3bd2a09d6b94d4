namespace CurveEngine.Files.Tables;

/// <summary>How a file was understood.</summary>
/// <param name="Layout">Whose layout it was taken for.</param>
/// <param name="Sheet">Null for text.</param>
/// <param name="HeaderLine">The header's line; where the file has none, the one before the data.</param>
/// <param name="Columns">Each header, with what it was taken for; null if it was not read.</param>
internal sealed record TableReading(string Layout, string? Sheet, int HeaderLine, (string Header, string? TakenAs)[] Columns);
