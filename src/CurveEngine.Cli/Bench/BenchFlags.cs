using System.Globalization;
using CurveEngine.Server;

namespace CurveEngine.Cli.Bench;

/// <summary>The flags that say what to measure, and for how long.</summary>
internal sealed class BenchFlags(FieldSet command)
{
    private const double DefaultSeconds = 10;
    private const int MinDefaultRounds = 3;
    private const int MaxDefaultRounds = 5;
    private const int DefaultBatchTicks = 256;
    private const int FanOutRate = 1_000;
    private const int MaxRate = 1_000_000;

    /// <summary>Every tick and update of a round is kept until it ends.</summary>
    private const double MaxSeconds = 600;

    private readonly Field<double?> _seconds = command.AddField<double?>(
        "--seconds", "N", $"The time for each case, which the rounds of both servers share; {DefaultSeconds} by default.",
        text => Require.Within(Literal.Number(text), 0.01, MaxSeconds, "the value"));

    private readonly Field<int?> _rounds = command.AddCount(
        "--rounds", $"Each server's turns in a case; by default one a second, {MinDefaultRounds} to {MaxDefaultRounds}.",
        max: 1_000);

    private readonly Field<double?> _warmUpSeconds = command.AddField<double?>(
        "--warm-up-seconds", "N", $"The time before anything counts; by default 3 times --seconds, up to {3 * DefaultSeconds}.",
        text => Require.Within(Literal.Number(text), 0, MaxSeconds, "the value"));

    private readonly Field<Measure[]> _measures = command.AddList(
        "--measure", "NAME,...", $"Any of {string.Join(", ", Names.All<Measure>())}; all by default.",
        text => Names.Parse<Measure>(text, "the value"));

    private readonly Field<int[]> _rates = command.AddList(
        "--rates", "N,...", "The ticks a second at which to measure latency; 1000,10000 by default.", Count(MaxRate));

    private readonly Field<int[]> _subscribers = command.AddList(
        "--subscribers", "N,...", "The numbers of subscribers at each rate; 1,10 by default.", Count(Limits.Streams / 2));

    private readonly Field<int?> _batchTicks = command.AddCount(
        "--batch-ticks", $"The ticks in each batch for throughput; {DefaultBatchTicks} by default.", max: TickTape.Length);

    private readonly Field<int[]> _fanOut = command.AddList(
        "--fan-out", "N,...", $"The numbers of subscribers for fan-out, at {FanOutRate} ticks a second; 100,1000 by default.",
        Count(Limits.Streams / 2));

    public double Seconds(Invocation call) => call.Get(_seconds) ?? DefaultSeconds;

    public double WarmUpSeconds(Invocation call) => call.Get(_warmUpSeconds) ?? (3 * Math.Min(Seconds(call), DefaultSeconds));

    public int Rounds(Invocation call) => call.Get(_rounds) ?? Math.Clamp((int)Seconds(call), MinDefaultRounds, MaxDefaultRounds);

    public BenchCase[] Cases(Invocation call)
    {
        T[] Given<T>(Field<T[]> flag, params T[] usual) => call.Get(flag) is [_, ..] given ? [.. given.Distinct()] : usual;

        var measures = Given(_measures, Enum.GetValues<Measure>());
        (Field Flag, Measure Measure)[] uses =
        [
            (_rates, Measure.Latency), (_subscribers, Measure.Latency),
            (_batchTicks, Measure.Throughput), (_fanOut, Measure.FanOut),
        ];
        if (uses.FirstOrDefault(use => call.Has(use.Flag) && !measures.Contains(use.Measure)) is ({ } idle, var needed))
            throw new InputException($"{idle.Name} needs {Names.Of(needed)} in {_measures.Name}");

        BenchCase[] all =
        [
            .. from subscribers in Given(_subscribers, 1, 10)
               from rate in Given(_rates, 1_000, 10_000)
               select new BenchCase(Measure.Latency, rate, subscribers),
            new(Measure.Throughput, Rate: null, Subscribers: 1, call.Get(_batchTicks) ?? DefaultBatchTicks),
            .. Given(_fanOut, 100, 1_000).Select(subscribers => new BenchCase(Measure.FanOut, FanOutRate, subscribers)),
        ];
        return [.. all.Where(work => measures.Contains(work.Measure))];
    }

    private static Func<string, int> Count(int most) => text =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var count) && count >= 1 && count <= most
            ? count
            : throw new InputException($"'{text}' is not a whole number from 1 to {most}");
}
