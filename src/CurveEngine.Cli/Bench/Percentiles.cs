using HdrHistogram;

namespace CurveEngine.Cli.Bench;

internal readonly record struct Percentiles(double P50Us, double P90Us, double P99Us, double P999Us, double MaxUs)
{
    /// <summary>Each with its name in a column's name, and its label for people.</summary>
    public static readonly IReadOnlyList<Rank> Ranks =
    [
        new("p50", "p50", all => all.P50Us),
        new("p90", "p90", all => all.P90Us),
        new("p99", "p99", all => all.P99Us),
        new("p999", "p99.9", all => all.P999Us),
        new("max", "max", all => all.MaxUs),
    ];

    public static Percentiles Of(LongHistogram histogramNs)
    {
        double Us(double percentile) => histogramNs.GetValueAtPercentile(percentile) / 1e3;
        return new(Us(50), Us(90), Us(99), Us(99.9), Us(100));
    }

    public sealed record Rank(string Name, string Label, Func<Percentiles, double> Us);
}
