using CurveEngine.Benchmarks.Work;
using MathNet.Numerics.Statistics;

namespace CurveEngine.Benchmarks.Comparison;

/// <summary>Prints a Markdown table, a row as soon as it is known. Each figure is a median over the rounds.</summary>
internal sealed class ResultTable
{
    private static readonly (string Title, int Width)[] Columns =
    [
        ("Case", 16), ("Ours", 8), ("QuantLib", 8), ("Ratio (range)", 26), ("Target", 14), ("Largest gap", 18),
        ("Tolerance", 9), ("Fit errors, bp", 14),
    ];

    private readonly TextWriter _output;

    public ResultTable(TextWriter output)
    {
        _output = output;
        Row([.. Columns.Select(column => column.Title)]);
        Row([.. Columns.Select(column => new string('-', column.Width))]);
    }

    public void Add(Case one, Workload work, Outcome outcome)
    {
        var (gap, tolerance) = ($"{outcome.Gap:0.0e+0} {work.Agreement.Unit}", $"{outcome.Tolerance:0e+0}");
        var fitErrors = work.FitErrorBp is { } ours ? $"{ours:F3}, {outcome.QuantLibFitErrorBp:F3}" : "";
        if (!outcome.Agrees)
        {
            Row(one.Name, "", "", $"limit {work.Agreement.Limit:0e+0}", "DISAGREE", gap, tolerance, fitErrors);
            return;
        }

        var (rounds, ratios) = (outcome.Rounds, outcome.Rounds.Select(round => round.Theirs / round.Ours).ToArray());
        Row(
            one.Name,
            Duration(rounds.Select(round => round.Ours)),
            Duration(rounds.Select(round => round.Theirs)),
            Ratio(ratios),
            one.LeastRatio is { } least ? $"≥ {least:N0}× {Verdict(ratios.Median() >= least)}" : "none",
            gap,
            tolerance,
            fitErrors);
    }

    /// <summary>Adds a case whose rounds pair it with a smaller one of ours.</summary>
    public void AddScaling(string name, Round[] rounds, string baseline, double mostRatio)
    {
        double[] ratios = [.. rounds.Select(round => round.Ours / round.Theirs)];
        var (ratio, target) = mostRatio < 1
            ? ($"{Ratio([.. ratios.Select(share => 1 / share)])} faster than {baseline}", $"≥ {1 / mostRatio:N0}×")
            : ($"{Ratio(ratios)} of {baseline}", $"≤ {mostRatio:N0}×");
        var verdict = Verdict(ratios.Median() <= mostRatio);
        Row(name, Duration(rounds.Select(round => round.Ours)), "", ratio, $"{target} {verdict}", "", "", "");
    }

    private static string Duration(IEnumerable<double> seconds) =>
        seconds.Median() is var median && median < 1e-3 ? $"{Figure(median * 1e6)} µs" : $"{Figure(median * 1e3)} ms";

    private static string Ratio(double[] ratios) =>
        $"{Figure(ratios.Median())}× ({Figure(ratios.Min())}–{Figure(ratios.Max())})";

    private static string Verdict(bool isMet) => isMet ? "pass" : "MISS";

    private static string Figure(double value) => value < 10 ? $"{value:F2}" : value < 100 ? $"{value:F1}" : $"{value:N0}";

    private void Row(params string[] cells) =>
        _output.WriteLine($"| {string.Join(" | ", Columns.Zip(cells, (column, cell) => cell.PadRight(column.Width)))} |");
}
