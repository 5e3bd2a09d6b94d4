using CurveEngine.Cli.Flags;
using CurveEngine.Files;
using CurveEngine.Journal;
using CurveEngine.Live;

namespace CurveEngine.Cli.Serving;

/// <summary>What <c>replay DIR</c> ends with.</summary>
/// <param name="Frame">The last results.</param>
/// <param name="Curve">The curve to print.</param>
/// <param name="Rejected">The first ticks that were refused.</param>
/// <param name="HeldBack">The first that the guard doubted.</param>
internal sealed record ReplayedJournal(Frame Frame, CurveView Curve, List<RejectedRow> Rejected, HeldRows HeldBack)
{
    private const int MaxListed = 10_000;

    public static ReplayedJournal Of(Invocation call, string folder, string? curve, TickTime? until)
    {
        using var reader = new JournalReader(folder);
        var replay = new JournalReplay(reader, call.Cancellation);
        long? untilUnixNs = null;
        if (until is { } time)
        {
            var (end, _) = reader.Recover();
            var curves = end.Catalog.Definitions.Curves;
            var market = (curves.Find(one => one.Name == curve) ?? curves.FirstOrDefault())?.Market ?? Markets.Market.UsTreasury;
            untilUnixNs = market.UnixNsOf(time, end.NowUnixNs);
        }

        var (rejected, heldBack) = (new List<RejectedRow>(), new HeldRows());
        var frame = replay.Run(untilUnixNs, (entry, outcome) =>
        {
            rejected.AddRange(Rows(entry, outcome.Rejects, rejected.Count).Select(one => one.Row));
            foreach (var (position, row) in Rows(entry, outcome.HeldBack, heldBack.Count))
                heldBack.Add(position, row);
            heldBack.Release(outcome.ReleasedPositions);
        });
        if (rejected.Count == MaxListed || heldBack.Count == MaxListed)
            call.Terminal.Warn($"only the first {MaxListed} ticks that were refused or held back are listed");

        var printed = Array.Find(frame.Curves, view => (curve ?? view.Name) == view.Name) ?? throw new InputException(
            frame.Curves.Length == 0
                ? $"the journal in {folder} has no curve at {UnixTime.Text(frame.TimeUnixNs)}"
                : $"--curve '{curve}' is not defined; there is {Names.Some(frame.Curves.Select(view => view.Name))}");
        return new(frame, printed, rejected, heldBack);
    }

    private static IEnumerable<(ulong Position, RejectedRow Row)> Rows(
        LogEntry entry, IEnumerable<TickReject> ticks, int listed) =>
        from tick in ticks.Take(MaxListed - listed)
        let position = TickPosition.Of(tick.Index, entry.Event.Length, entry.Cursor.Position)
        select (position, new RejectedRow(tick.Id, 0, $"the tick at position {position}: {tick.Reason}"));
}
