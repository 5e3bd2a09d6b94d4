using CurveEngine.Files.Cells;
using CurveEngine.Files.Tables;
using CurveEngine.GSec;
using CurveEngine.Markets;

namespace CurveEngine.Files;

/// <summary>The date and time columns of the trades or the quotes.</summary>
internal sealed class GsecClock
{
    /// <summary>India keeps no summer time.</summary>
    private static readonly TimeSpan IndiaOffset = TimeSpan.FromHours(5.5);

    private readonly Market _market;
    private readonly Column? _date;
    private readonly Column _time;
    private readonly TimeSpan _offset;

    public GsecClock(Table table, Market market)
    {
        (_market, _date, _time) = (market, table.Column(ColumnNames.Date), table.RequiredColumn(ColumnNames.Time));
        _offset = TickTime.IsUtc(table.Header, _time) ? TimeSpan.Zero : IndiaOffset;
    }

    /// <summary>A working day and a local time. A time with a zone is brought to India's.</summary>
    public (DateOnly Date, TimeOnly Time) When(Record record)
    {
        var text = record.Text(_time) ?? throw Record.Missing("time");
        var stamp = TickTime.Parse(text, record, _time);
        var local = (stamp.Date ?? record.Date(_date) ?? throw Record.Missing("date")).ToDateTime(stamp.TimeOfDay)
            + (IndiaOffset - (stamp.Offset ?? _offset));
        var (day, clock) = local;
        if (record.Date(_date) is { } given && given != day)
            throw new InputException($"time is on {day:O}, and date is {given:O}");
        if (!_market.Calendar.IsBusinessDay(day))
            throw new InputException($"date {day:O} is not a working day");

        // This fails the file: on a 12-hour or a foreign clock, the rows that are left would give a wrong close.
        return clock >= GsecSettings.EarliestTime
            ? (day, clock)
            : throw record.Table.Fault(
                record.Line,
                $"time {CellText.Show(text)} is {clock:HH:mm} in India, before the market opens; "
                + "write an afternoon time as 14:00 or 2:00 PM, and another zone's as 08:30Z");
    }
}
