namespace CurveEngine.Files;

/// <summary>A row of a file that could not be used.</summary>
/// <param name="Id">The row's id, or empty where it has none.</param>
/// <param name="Line">Where the row starts, counted from 1 at the file's first line.</param>
/// <param name="Reason">The field and the cause.</param>
public sealed record RejectedRow(string Id, int Line, string Reason)
{
    /// <summary>Nothing is wrong with the row: the file mixes issuers, and another market was asked for.</summary>
    internal bool IsOfAnotherMarket { get; init; }
}
