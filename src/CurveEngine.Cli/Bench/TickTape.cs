using CurveEngine.Bonds;
using CurveEngine.Client;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using Google.Protobuf;
using MathNet.Numerics.Distributions;

namespace CurveEngine.Cli.Bench;

/// <summary>
/// A seeded loop of price ticks, each moving one bond's yield by about half a basis point and pulling it back to its own level.
/// They are serialised beforehand, so that sending costs the client only a copy.
/// </summary>
internal sealed class TickTape
{
    public const int Length = 1 << 16;

    private const double StepBp = 0.5;
    private const double KeptShare = 0.8;

    /// <summary>Keeps every move well inside the guard's narrowest band.</summary>
    private const double MaxStepBp = 1.5;

    private readonly byte[] _bytes;
    private readonly int[] _starts = new int[Length + 1];

    public TickTape(IReadOnlyList<BenchBond> bonds, Market market, DateOnly settle)
    {
        BondMeasures[] levels =
            [.. bonds.Select(bond => new SettledBond(bond.Terms, market, settle).Measure(Quote.Yield(bond.YieldPct)))];
        var offsetsBp = new double[bonds.Count];
        V1.Tick TickOf(int bond) =>
            Quote.Price(levels[bond].Clean - (levels[bond].Dv01 * offsetsBp[bond])).ToTick(bonds[bond].Terms.Id);

        var random = new Random(Length);
        (int Bond, double StepBp)[] moves =
        [
            .. Enumerable.Range(0, Length).Select(_ =>
                (random.Next(bonds.Count), Math.Clamp(Normal.Sample(random, 0, StepBp), -MaxStepBp, MaxStepBp))),
        ];

        // After one lap the start is forgotten, so the next ends where it began and the loop has no jump.
        foreach (var (bond, stepBp) in moves)
            offsetsBp[bond] = (KeptShare * offsetsBp[bond]) + stepBp;
        Opening = [.. Enumerable.Range(0, bonds.Count).Select(TickOf)];

        using var bytes = new MemoryStream();
        foreach (var (index, (bond, stepBp)) in moves.Index())
        {
            offsetsBp[bond] = (KeptShare * offsetsBp[bond]) + stepBp;
            bytes.Write(new V1.PublishRequest { Ticks = { TickOf(bond) } }.ToByteArray());
            _starts[index + 1] = (int)bytes.Length;
        }

        _bytes = bytes.ToArray();
    }

    /// <summary>Every bond's price before the first tick.</summary>
    public IReadOnlyList<V1.Tick> Opening { get; }

    /// <summary>The <c>ticks</c> field of a request, from that tick on. It is shorter at the end of a lap.</summary>
    public (ReadOnlyMemory<byte> Bytes, int Count) Cut(ulong first, int maxTicks)
    {
        var start = (int)(first % Length);
        var end = Math.Min(start + maxTicks, Length);
        return (_bytes.AsMemory(_starts[start].._starts[end]), end - start);
    }
}
