using System.CommandLine;
using CurveEngine.Calibration;
using CurveEngine.Cli.Flags;

namespace CurveEngine.Cli.Config;

/// <summary>The flags that say how a running curve takes its quotes from the book.</summary>
internal sealed class FeedFlags(Command command)
{
    private readonly Option<string[]> _sources = command.AddList(
        "--sources", "NAME,...", "The sources to use, best first, with * for all others; by default the latest of any.", name =>
            name);

    private readonly Option<int?> _maxAge = command.AddCount("--max-age-seconds", "Use no quote that is older than this.");

    private readonly Option<RideRule?> _ride = command.AddChoice<RideRule>(
        "--ride", "Which old quotes move with the market; by default overnight for a fit, and off for a bootstrap.");

    private readonly Option<string[]> _benchmarks = command.AddList(
        "--ride-benchmarks", "ID,...", "Move every old quote with these; with --ride benchmarks alone, the on-the-runs.", id =>
            id);

    public Option[] All => [_sources, _maxAge, _ride, _benchmarks];

    public FeedSettings Read(Invocation call) => new()
    {
        Sources = call.Get(_sources) ?? [],
        MaxAgeSeconds = call.Get(_maxAge),
        Ride = call.Get(_ride),
        RideBenchmarks = call.Get(_benchmarks) ?? [],
    };
}
