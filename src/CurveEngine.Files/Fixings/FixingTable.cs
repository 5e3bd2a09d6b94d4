using CurveEngine.Files.Tables;

namespace CurveEngine.Files;

/// <summary>What a file of an index's daily rates holds.</summary>
public sealed record FixingTable
{
    internal FixingTable(string name, IReadOnlyDictionary<DateOnly, double> ratesPct) => (Name, RatesPct) = (name, ratesPct);

    /// <summary>The file's path or name, as messages give it.</summary>
    public string Name { get; }

    /// <summary>The rate of each day that has one, in order of date.</summary>
    public IReadOnlyDictionary<DateOnly, double> RatesPct { get; }

    /// <summary>The days that are listed with no rate.</summary>
    public IReadOnlyList<DateOnly> Holidays { get; internal init; } = [];

    /// <summary>The rows that could not be used, each with its reason.</summary>
    public IReadOnlyList<RejectedRow> Rejected { get; internal init; } = [];

    /// <summary>Doubts to show the user. Each names the file.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The rows and columns that were passed over. Each note names the file.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    internal TableReading? Reading { get; init; }
}
