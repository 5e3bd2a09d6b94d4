using CurveEngine.Dates;
using CurveEngine.Files.Cells;
using CurveEngine.Files.Tables;
using CurveEngine.Instruments;

namespace CurveEngine.Files.Layouts;

/// <summary>A history with a row for each day and a column for each tenor, as the Treasury and FRED publish par yields.</summary>
internal static class ParHistoryLayout
{
    public static QuoteTable? Read(InputFile file)
    {
        if (Table.Find(file, IsHeader) is not { } table)
            return null;

        var date = table.RequiredColumn(ColumnNames.Date);
        var tenors = Tenors(table.Header).ToArray();
        var rates = RateColumn.Of(
            table, [.. tenors.Select(tenor => tenor.Column)], table.Records, tenors.Any(tenor => tenor.Tenor.Months >= 120));
        var type = table.Options.Market?.Swaps switch
        {
            null => InstrumentType.Par,
            { IsOvernight: true } => InstrumentType.Ois,
            _ => InstrumentType.Swap,
        };
        var instruments = tenors.Select(tenor => TermsColumns.Named(new Instrument("", type) { Maturity = tenor.Tenor }))
            .ToArray();

        var collector = new QuoteCollector(table);
        foreach (var record in table.Records)
        {
            // A bad day is rejected once, and a bad cell costs only its own tenor.
            DateOnly? day = null;
            collector.Add(record, date, _ =>
            {
                if (rates.All(rate => record.Text(rate.Column) is null))
                    throw new InputException("the day has no rates");
                day = record.Date(date) ?? throw Record.Missing("date");
                return null;
            });
            foreach (var (terms, rate) in day is null ? [] : instruments.Zip(rates))
                collector.Add(
                    record,
                    date,
                    _ => rate.Pct(record) is { } pct ? new QuoteRow(terms, Quote.Rate(pct), record.Line, day) : null);
        }

        return collector.ToTable();
    }

    private static bool IsHeader(Header header) =>
        header.Has(ColumnNames.Date) && !header.Has(ColumnNames.Maturity) && Tenors(header).Skip(1).Any();

    private static IEnumerable<(Column Column, Tenor Tenor)> Tenors(Header header)
    {
        foreach (var column in header.Columns)
        {
            // FRED calls the series DGS3MO and DGS10.
            var name = column.Name.Replace('_', ' ').Replace("(%)", "", StringComparison.Ordinal);
            if (name.StartsWith("DGS", StringComparison.OrdinalIgnoreCase))
                name = char.IsAsciiDigit(name[^1]) ? $"{name[3..]}Y" : name[3..];
            if (TenorText.Parse(name.Trim()) is { } tenor)
                yield return (column, tenor);
        }
    }
}
