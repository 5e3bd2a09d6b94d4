using CurveEngine.Client;

namespace CurveEngine.Cli.Reports;

/// <summary>The report of <c>history</c> over a period: long tables, whose rows start with their time.</summary>
internal static class HistoryTables
{
    public static Report Of(string name, IEnumerable<V1.PastCurve> history, CurveReadout view)
    {
        var rows = history.Select(past => (Past: past, Model: past.Curve?.Model?.ToCurve()))
            .Select(row => (row.Past, row.Model, Points: row.Model is null ? [] : view.Points(row.Model))).ToArray();
        var points = from row in rows from point in row.Points select (row.Past, Item: point);
        var forwards = from row in rows
                       from forward in row.Model is { } model ? view.ForwardRows(model, row.Points) : []
                       select (row.Past, Item: forward);
        return new Report()
            .Add("curve", name)
            .Add("count", rows.Length)
            .Add("points", Timed(points, row => row.Past).WithPoint(row => row.Item).Brief())
            .Add("forwards", Timed(forwards, row => row.Past).WithForward(row => row.Item).Brief())
            .Add("curves", Timed(rows.Select(row => row.Past), past => past)
                .Column("reason", past => Wire.OrNull(past.Curve?.Reason ?? ""))
                .Column("curve_date", past => past.Curve?.Model?.CurveDate)
                .Column("used", past => past.Curve?.Used)
                .Column("rmse_bp", past => past.Curve is { HasRmseBp: true } curve ? curve.RmseBp : null, "F3")
                .Column("ticks_total", past => past.Curve?.TicksTotal)
                .Column("held_quotes", past => past.Curve?.HeldQuotes)
                .Hidden());
    }

    private static ReportTable<T> Timed<T>(IEnumerable<T> rows, Func<T, V1.PastCurve> past) => ReportTable.Of(rows)
        .Column("time", row => UnixTime.Moment(past(row).TimeUnixNs).UtcDateTime)
        .Detail("wall_time", row => UnixTime.Moment(past(row).ReceivedTimeUnixNs).UtcDateTime)
        .Detail("epoch", row => past(row).Cursor.Epoch)
        .Detail("position", row => past(row).Cursor.Position)
        .Column("status", row => past(row).Curve is { } curve ? curve.Status : "deleted");
}
