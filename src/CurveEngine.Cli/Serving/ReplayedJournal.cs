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
internal sealed record ReplayedJournal(Frame Frame, CurveView Curve, List<RejectedRow> Rejected, List<RejectedRow> HeldBack)
{
    private const int MostListed = 10_000;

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

        List<RejectedRow> rejected = [], heldBack = [];
        var frame = replay.Run(untilUnixNs, (entry, outcome) =>
        {
            List(rejected, entry, outcome.Rejects);
            List(heldBack, entry, outcome.HeldBack);
        });
        if (rejected.Count == MostListed || heldBack.Count == MostListed)
            call.Terminal.Warn($"only the first {MostListed} ticks that were refused or held back are listed");

        var printed = Array.Find(frame.Curves, view => (curve ?? view.Name) == view.Name) ?? throw new InputException(
            frame.Curves.Length == 0
                ? $"the journal in {folder} has no curve at {UnixTime.Text(frame.TimeUnixNs)}"
                : $"--curve '{curve}' is not defined; there is {Names.Some(frame.Curves.Select(view => view.Name))}");
        return new(frame, printed, rejected, heldBack);
    }

    private static void List(List<RejectedRow> rows, LogEntry entry, IReadOnlyList<TickReject> ticks)
    {
        for (var k = 0; k < ticks.Count && rows.Count < MostListed; k++)
        {
            var position = entry.Cursor.Position - (ulong)(entry.Event.Length - ticks[k].Index - 1);
            rows.Add(new(ticks[k].Id, 0, $"the tick at position {position}: {ticks[k].Reason}"));
        }
    }
}
