using CurveEngine.Files;
using CurveEngine.GSec;

namespace CurveEngine.Requests;

/// <summary>Values days in order. Each is published and then recorded, so a run that stops leaves only whole days.</summary>
internal sealed record GsecRun(Call Call, MarketRecords Records, GsecSettings Settings)
{
    public string? HistoryPath { get; init; }

    public string? OutPath { get; init; }

    /// <summary>Makes it indicative, which leaves the history as it is.</summary>
    public TimeOnly? Until { get; init; }

    public Report OneDay(DateOnly date)
    {
        var (report, tables) = (new Report(), Value([date])[0]);
        foreach (var column in tables[0].Table.Columns)
            report.Add(column.Name, column.Cells[0], column.Format);
        report.Add("indicative_at", Until is { } time ? $"{time:HH:mm:ss}" : null);
        return tables[1..].Aggregate(report, (all, one) => all.Add(one.Name, one.Table));
    }

    public Report Range(DateOnly from, DateOnly to)
    {
        CallLimits.Require(to.DayNumber - from.DayNumber + 1, Call.Limits.MaxDays, "days");
        DateOnly[] dates =
        [
            .. Enumerable.Range(0, Math.Max(0, to.DayNumber - from.DayNumber + 1)).Select(from.AddDays)
                .Where(Records.Market.Calendar.IsBusinessDay),
        ];
        var days = dates.Length > 0 ? Value(dates) : throw new InputException($"there is no working day from {from:O} to {to:O}");
        var report = new Report().Add("from", dates[0]).Add("to", dates[^1]);
        foreach (var (place, (name, _)) in days[0].Index())
        {
            var stacked = GsecTables.Stacked([.. dates.Zip(days, (date, tables) => (date, tables[place].Table))]);
            report.Add(place == 0 ? "days" : name, place == 0 ? stacked : stacked.Hidden());
        }

        return report;
    }

    // Each day's tables, the summary first.
    private List<(string Name, ReportTable Table)[]> Value(DateOnly[] dates)
    {
        using var folder = HistoryPath is null ? null
            : Until is null ? HistoryFolder.OpenToWrite(HistoryPath)
            : HistoryFolder.OpenToRead(HistoryPath);
        if (folder is null)
            Call.Note("with no --history, no earlier day is read and nothing is kept");
        var history = folder?.Read(Valuation.HistoryNeededFrom(dates[0], Settings), dates[0]) ?? [];
        CallLimits.Require((long)dates.Length * Records.Securities.Count, Call.Limits.MaxRows, "securities to value");
        var (days, isChanged) = (new List<(string, ReportTable)[]>(), false);
        foreach (var date in dates)
        {
            Call.Cancellation.ThrowIfCancellationRequested();
            var day = Valuation.Of(Records, history, Settings, date, Until);
            foreach (var warning in day.Warnings)
                Call.Warn($"{date:O}: {warning}");
            (string, ReportTable)[] tables = [(Report.Summary, GsecTables.Summary(day)), .. GsecTables.Of(day, Settings)];
            if (OutPath is not null)
                GsecOutput.Write(OutPath, date, tables);
            isChanged |= Until is null && folder?.Write(day.Record) == true;
            history.Add(day.Record);
            days.Add(tables);
        }

        if (isChanged && folder?.Dates.Where(date => date > dates[^1]).ToArray() is [var next, ..] later)
            Call.Warn(
                $"the history's later days rest on what this run replaced; run --from {next:O} --to {later[^1]:O} again");
        return days;
    }
}
