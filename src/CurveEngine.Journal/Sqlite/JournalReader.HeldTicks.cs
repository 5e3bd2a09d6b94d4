using CurveEngine.Live;

namespace CurveEngine.Journal;

/// <summary>Reads what a <see cref="HeldTickWriter"/> wrote.</summary>
internal sealed partial class JournalReader : IHeldTicks
{
    private const int BlocksPerPage = 16;

    // $1 and $2 are the query's times.
    private const string Overlaps = "max_time_ns >= $1 AND min_time_ns <= $2";
    private const string IsInside = "min_time_ns >= $1 AND max_time_ns <= $2";

    public bool HasHeldTicks => Read(() => _database.Number("SELECT count(*) FROM sqlite_schema WHERE name = 'held_ticks'") > 0);

    IReadOnlyList<string> IHeldTicks.Gaps() => !HasHeldTicks
        ? ["this journal is in format 1, which has no record of held ticks; `replay` on its folder lists them"]
        : Read(() => _database.Rows("SELECT from_wall_ns, to_wall_ns FROM held_gaps ORDER BY to_wall_ns", row => row.IsDBNull(0)
            ? $"the record starts at {UnixTime.Text(row.GetInt64(1))}, and lacks the ticks that came before"
            : $"the record lacks the ticks that came from {UnixTime.Text(row.GetInt64(0))} to {UnixTime.Text(row.GetInt64(1))}, "
                + "while this node was down"));

    IEnumerable<HeldTick> IHeldTicks.Read(HeldTickQuery query, CancellationToken cancellation)
    {
        foreach (var block in HeldBlocks(query, cancellation))
        {
            if (block.FindAll(query.Matches) is not [var first, ..] ticks)
                continue;
            var released = Read(() => _database.Rows(
                "SELECT position FROM released_ticks WHERE position BETWEEN $1 AND $2",
                row => (ulong)row.GetInt64(0), (long)first.Position, (long)ticks[^1].Position)).ToHashSet();
            if (query.IsNewestFirst)
                ticks.Reverse();
            foreach (var tick in ticks)
                yield return tick with { IsReleased = released.Contains(tick.Position) };
        }
    }

    /// <summary>With no id, the blocks that lie inside the period are counted from an index, unread.</summary>
    long IHeldTicks.Count(HeldTickQuery query, CancellationToken cancellation)
    {
        if (!HasHeldTicks || query is not { Id: null, AfterPosition: null })
            return HeldBlocks(query, cancellation).Sum(block => (long)block.Count(query.Matches));

        var (from, to, _) = query;
        var inside = Read(() => _database.Number($"SELECT sum(count) FROM held_ticks WHERE {IsInside}", from, to));
        var edges = Read(() => _database.Rows(
            $"SELECT position FROM held_ticks WHERE {Overlaps} AND NOT ({IsInside})", row => row.GetInt64(0), from, to));
        return inside.GetValueOrDefault() + edges
            .SelectMany(position => HeldBlocks("position = $1", cancellation, position))
            .Sum(block => (long)block.Count(query.Matches));
    }

    private IEnumerable<List<HeldTick>> HeldBlocks(HeldTickQuery query, CancellationToken cancellation)
    {
        // Forwards, the first block is the one that holds the position, which may start before it.
        var rest = query.IsNewestFirst
            ? "position < $3 ORDER BY position DESC"
            : "position >= coalesce((SELECT max(position) FROM held_ticks WHERE position <= $3), 0) AND last_position > $3 "
                + "ORDER BY position";
        var after = long.CreateSaturating(query.AfterPosition ?? (query.IsNewestFirst ? ulong.MaxValue : 0));
        for (var hasMore = HasHeldTicks; hasMore;)
        {
            var page = HeldBlocks(
                $"{Overlaps} AND {rest} LIMIT {BlocksPerPage}", cancellation, query.FromUnixNs, query.ToUnixNs, after);
            foreach (var block in page)
            {
                after = (long)block[query.IsNewestFirst ? 0 : ^1].Position;
                yield return block;
            }

            hasMore = page.Count == BlocksPerPage;
        }
    }

    private List<List<HeldTick>> HeldBlocks(string condition, CancellationToken cancellation, params object[] values)
    {
        cancellation.ThrowIfCancellationRequested();
        return Read(() => _database.Rows(
            $"SELECT data FROM held_ticks WHERE {condition}", row => HeldTickBlock.Read(Checksum.Verify(Bytes(row, 0))), values));
    }
}
