namespace CurveEngine.Server;

internal enum EntryAction
{
    New,
    Change,
    Delete,
}

/// <summary>News of one entry of a venue's book.</summary>
/// <param name="Action">What happens to it.</param>
/// <param name="Value">Its price, yield or rate. A delete, or a change of size alone, has none.</param>
/// <param name="Id">Its id from now on.</param>
/// <param name="OldId">Its id until now.</param>
/// <param name="Level">Its place, from 1 at the top.</param>
internal readonly record struct EntryUpdate(EntryAction Action, double? Value, string? Id, string? OldId, int? Level);

/// <summary>The bids or the offers of one symbol.</summary>
/// <param name="depth">The levels that the venue was asked for; 0 for all.</param>
internal sealed class BookSide(int depth)
{
    private const int MaxEntries = 10_000;

    private readonly List<(string? Id, double Value)> _entries = [];

    public bool IsEmpty => _entries.Count == 0;

    public double? Best(bool isHighest) =>
        IsEmpty ? null : isHighest ? _entries.Max(entry => entry.Value) : _entries.Min(entry => entry.Value);

    public bool Holds(string id) => _entries.Exists(entry => entry.Id == id);

    public void Clear() => _entries.Clear();

    /// <summary>Adds an entry of a snapshot.</summary>
    public void Add(string? id, double value) => Insert(_entries.Count, (id, value));

    /// <summary>Puts the best first, where a snapshot does not give its entries' levels.</summary>
    public void Sort(bool isHighestFirst) =>
        _entries.Sort((one, other) => (isHighestFirst ? -1 : 1) * one.Value.CompareTo(other.Value));

    public void Apply(EntryUpdate update)
    {
        if (depth == 1)
            ApplyToTop(update);
        else if (update is { OldId: null, Level: { } level })
            ApplyAtLevel(update, level);
        else
            ApplyById(update);
    }

    /// <summary>Whatever is new replaces the top, and the delete of the entry that it replaced may come later.</summary>
    private void ApplyToTop(EntryUpdate update)
    {
        if (update.Level > 1)
            return;
        if (update.Action == EntryAction.Delete)
        {
            _entries.RemoveAll(held => held.Id is not null && update.OldId is not null
                ? held.Id == update.OldId
                : (update.Value ?? held.Value) == held.Value);
        }
        else if (update.Value is { } value)
        {
            _entries.Clear();
            _entries.Add((update.Id, value));
        }
        else if (_entries is [var held] && held.Id == update.OldId)
        {
            _entries[0] = (update.Id, held.Value);
        }
    }

    private void ApplyAtLevel(EntryUpdate update, int level)
    {
        if (depth > 0 && level > depth)
            return;
        if (level > _entries.Count + (update.Action == EntryAction.New ? 1 : 0))
            throw new InputException($"level {level} is given, but the side has {_entries.Count}");
        if (update.Action == EntryAction.Delete)
            _entries.RemoveAt(level - 1);
        else if (update is { Action: EntryAction.New, Value: { } added })
            Insert(level - 1, (null, added));
        else if (update.Value is { } value)
            _entries[level - 1] = (null, value);

        // No delete comes for a level that is pushed out at the bottom.
        if (depth > 0 && _entries.Count > depth)
            _entries.RemoveRange(depth, _entries.Count - depth);
    }

    /// <summary>A FIX 4.4 snapshot has no ids, so an entry that no id finds is known by its price.</summary>
    private void ApplyById(EntryUpdate update)
    {
        var index = update.OldId is null ? -1 : _entries.FindIndex(held => held.Id == update.OldId);
        if (index < 0)
            index = _entries.FindIndex(held => held.Value == update.Value && (held.Id is null || update.OldId is null));
        if (index < 0 && update is { Action: EntryAction.New, Value: { } added })
            Add(update.Id, added);
        else if (index < 0)
            throw new InputException("the entry that it changes or deletes is not in the book");
        else if (update.Action == EntryAction.Delete)
            _entries.RemoveAt(index);
        else
            _entries[index] = (update.Id, update.Value ?? _entries[index].Value);
    }

    private void Insert(int index, (string?, double) entry) =>
        _entries.Insert(index, _entries.Count < MaxEntries ? entry : throw new InputException($"over {MaxEntries} entries"));
}
