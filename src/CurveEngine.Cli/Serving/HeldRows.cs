using CurveEngine.Files;

namespace CurveEngine.Cli.Serving;

/// <summary>The rows that the guard held back in one run, and which of them it later let into the book.</summary>
internal sealed class HeldRows
{
    private readonly List<(RejectedRow Row, bool IsReleased)> _rows = [];
    private readonly Dictionary<ulong, int> _indexByPosition = [];

    public int Count => _rows.Count;

    /// <summary>The first row, or none.</summary>
    public IEnumerable<RejectedRow> First => _rows.Take(1).Select(held => held.Row);

    public void Add(ulong position, RejectedRow row)
    {
        _indexByPosition[position] = _rows.Count;
        _rows.Add((row, false));
    }

    /// <summary>Positions of other senders' ticks are ignored.</summary>
    public void Release(IEnumerable<ulong> positions)
    {
        foreach (var position in positions)
        {
            if (_indexByPosition.TryGetValue(position, out var index))
                _rows[index] = (_rows[index].Row, true);
        }
    }

    /// <summary>For a change of log, whose positions are those of other ticks.</summary>
    public void ForgetPositions() => _indexByPosition.Clear();

    public ReportTable Table() => ReportTable.Of(_rows.OrderBy(held => held.Row.Line))
        .Column("id", held => held.Row.Id)
        .Column("line", held => held.Row.Line > 0 ? held.Row.Line : null)
        .Column("reason", held => held.Row.Reason)
        .Column("released", held => held.IsReleased)
        .Brief();
}
