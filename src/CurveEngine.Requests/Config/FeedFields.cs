using CurveEngine.Calibration;

namespace CurveEngine.Requests;

/// <summary>The fields that say how a running curve takes its quotes from the book.</summary>
internal sealed class FeedFields(FieldSet fields)
{
    private readonly Field<string[]> _sources = fields.AddList(
        "--sources", "NAME,...", "The sources to use, best first, with * for all others; by default the latest of any.", name =>
            name);

    private readonly Field<int?> _maxAge = fields.AddCount("--max-age-seconds", "Use no quote that is older than this.");

    private readonly Field<RideRule?> _ride = fields.AddChoice<RideRule>(
        "--ride", "Which old quotes move with the market; by default overnight for a fit, and off for a bootstrap.");

    private readonly Field<string[]> _benchmarks = fields.AddList(
        "--ride-benchmarks", "ID,...", "Move every old quote with these; with --ride benchmarks alone, the on-the-runs.", id =>
            id);

    public Field[] All => [_sources, _maxAge, _ride, _benchmarks];

    public FeedSettings Read(Call call) => new()
    {
        Sources = call.Get(_sources) ?? [],
        MaxAgeSeconds = call.Get(_maxAge),
        Ride = call.Get(_ride),
        RideBenchmarks = call.Get(_benchmarks) ?? [],
    };
}
