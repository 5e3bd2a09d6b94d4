using CurveEngine.Files.Cells;
using CurveEngine.Files.Tables;
using CurveEngine.Instruments;

namespace CurveEngine.Files;

/// <summary>The checks and the dating that every layout's rows go through.</summary>
internal sealed class QuoteCollector(Table table)
{
    private readonly List<QuoteRow> _rows = [];
    private readonly List<RejectedRow> _rejected = [];
    private readonly Dictionary<(string Id, DateOnly? Date, DateOnly? Settle), int> _lines = [];

    /// <summary>Reads a table that has one instrument in each row. A row that gives null holds none.</summary>
    public static QuoteTable Read(Table table, Column? id, Func<Record, QuoteRow?> read)
    {
        var collector = new QuoteCollector(table);
        foreach (var record in table.Records)
            collector.Add(record, id, read);
        return collector.ToTable();
    }

    public void Add(Record record, Column? id, Func<Record, QuoteRow?> read)
    {
        string? knownId = null;
        var rejection = table.Try(record, id, _ =>
        {
            if (read(record) is not { } row)
                return;
            var terms = TermsColumns.Named(row.Instrument);
            knownId = terms.Id;
            Check(terms, row);
            _rows.Add(row with { Instrument = terms });
        });
        if (rejection is not null)
            _rejected.Add(rejection with { Id = knownId ?? rejection.Id });
    }

    public QuoteTable ToTable()
    {
        if (_rows.Count + _rejected.Count == 0)
            throw table.NoRows();

        var date = _rows.Select(row => row.Date).OfType<DateOnly>().Distinct().Take(2).ToArray() switch
        {
            [] => FileDate.OutsideRows(table),
            [var only] => new FileDate(only, "the file's rows"),
            _ => null,
        };
        return new QuoteTable
        {
            Name = table.File.Name,
            Rows = _rows,
            Rejected = _rejected,
            Date = date?.Date,
            DateOrigin = date?.Origin,
            Warnings = table.Warnings,
        };
    }

    private void Check(Instrument terms, QuoteRow row)
    {
        if (terms.Type == InstrumentType.CashFlow)
            throw new InputException("type cash-flow can be held in a positions file, but not quoted");
        row.Quote?.Validate(terms);
        var key = (terms.Id, row.Date, terms.Settle);
        var isIdMade = row.Instrument.Id.Length == 0;
        if (_lines.TryAdd(key, row.Line) || (isIdMade && table.File.Options.TermsMayRepeat))
            return;
        throw new InputException($"duplicate id: {CellText.Show(terms.Id)} is already on line {_lines[key]}"
            + (isIdMade ? "; it is made from the terms, so give each row an id to keep both" : ""));
    }
}
