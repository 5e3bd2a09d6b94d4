using CurveEngine.Live;

namespace CurveEngine.Journal;

/// <summary>Tells, on the engine's writer, which curves of the board have a new fit or status, and which are gone.</summary>
internal sealed class HistoryWatch
{
    private (CurveSlot Slot, Progress Progress)[] _curves = [];
    private long[] _revisions = [];

    public void AddNews(Board board, HistoryRows rows)
    {
        if (board.Layout.Curves != _curves)
            Follow(board, rows);
        for (var k = 0; k < _curves.Length; k++)
        {
            var (slot, progress) = _curves[k];
            if (slot.Revision != _revisions[k])
                rows.Add(slot.Name, progress.Point, slot);
            _revisions[k] = slot.Revision;
        }
    }

    private void Follow(Board board, HistoryRows rows)
    {
        var (before, now) =
            (_curves.Select(curve => curve.Slot).ToArray(), board.Layout.Curves.Select(curve => curve.Slot).ToArray());
        foreach (var gone in before.Select(slot => slot.Name).Except(board.Layout.Catalog.Curves.Select(curve => curve.Name)))
            rows.Add(gone, board.End, null);
        var known = before.Zip(_revisions).ToDictionary();
        (_curves, _revisions) = (board.Layout.Curves, [.. now.Select(slot => known.GetValueOrDefault(slot))]);
    }
}
