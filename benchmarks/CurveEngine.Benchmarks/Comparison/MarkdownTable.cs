using MathNet.Numerics.Statistics;

namespace CurveEngine.Benchmarks.Comparison;

/// <summary>Prints a table, a row as soon as it is known. Each figure is a median over the rounds.</summary>
internal sealed class MarkdownTable(params (string Title, int Width)[] columns)
{
    private bool _hasHead;

    public static string Duration(IEnumerable<double> seconds) =>
        seconds.Median() is var median && median < 1e-3 ? $"{Figure(median * 1e6)} µs" : $"{Figure(median * 1e3)} ms";

    public static string Ratio(double[] ratios) => $"{Figure(ratios.Median())}× ({Figure(ratios.Min())}–{Figure(ratios.Max())})";

    public static string Verdict(bool isMet) => isMet ? "pass" : "MISS";

    public static string Figure(double value) => value < 10 ? $"{value:F2}" : value < 100 ? $"{value:F1}" : $"{value:N0}";

    public void Add(params string[] cells)
    {
        if (!_hasHead)
        {
            _hasHead = true;
            Console.WriteLine();
            Add([.. columns.Select(column => column.Title)]);
            Add([.. columns.Select(column => new string('-', column.Width))]);
        }

        Console.WriteLine($"| {string.Join(" | ", columns.Zip(cells, (column, cell) => cell.PadRight(column.Width)))} |");
    }
}
