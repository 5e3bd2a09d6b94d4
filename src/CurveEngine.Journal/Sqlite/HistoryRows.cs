using CurveEngine.Live;

namespace CurveEngine.Journal;

/// <summary>Published curves, encoded, on their way to the disk.</summary>
internal sealed class HistoryRows
{
    private readonly List<(string Curve, long TimeUnixNs, long WallUnixNs, Range Place)> _rows = new(256);
    private readonly ByteWriter _bytes = new(64 << 10);

    public void Add(string curve, in LogPoint point, CurveSlot? slot)
    {
        var start = _bytes.Written.Length;
        HistoryCodec.Write(point, slot, _bytes);
        _rows.Add((curve, point.TimeUnixNs, point.WallUnixNs, start.._bytes.Written.Length));
    }

    public void WriteTo(JournalWriter writer)
    {
        foreach (var (curve, timeUnixNs, wallUnixNs, place) in _rows)
            writer.AddHistory(curve, timeUnixNs, wallUnixNs, _bytes.Written[place]);
    }

    public void Clear()
    {
        _rows.Clear();
        _bytes.Clear();
    }
}
