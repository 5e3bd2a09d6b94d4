using CurveEngine.Files.Cells;
using CurveEngine.Files.Tables;
using CurveEngine.Instruments;

namespace CurveEngine.Files.Layouts;

/// <summary>Our own quote table: a header, and any of the columns in <see cref="ColumnNames"/>.</summary>
internal static class PlainLayout
{
    public static QuoteTable? Read(InputFile file)
    {
        if (Table.Find(file, IsHeader) is not { } table)
            return null;

        var terms = new TermsColumns(table);
        var quotes = new QuoteColumns(table, terms.KindOf, terms.ReachesTenYears);
        var date = table.Column(ColumnNames.Date);
        var hasDates = table.Records.Any(record => record.Text(date) is not null);
        return QuoteCollector.Read(table, terms.Id, record =>
        {
            var instrument = terms.Read(record);
            var day = hasDates ? record.Date(date) ?? throw Record.Missing("date") : DateInId(instrument);
            return new QuoteRow(instrument, quotes.Read(record, instrument), record.Line, day);
        });
    }

    /// <summary>Futures need no maturity, so an id and a type are enough too.</summary>
    private static bool IsHeader(Header header) => header.Has(ColumnNames.Maturity)
        ? header.Has([.. ColumnNames.Id, .. ColumnNames.Type, .. ColumnNames.Coupon, .. ColumnNames.AnyQuote])
        : header.Has(ColumnNames.Id) && header.Has(ColumnNames.Type) && !header.Has(ColumnNames.Coupon);

    /// <summary>
    /// The day in an id such as <c>2004-12-01-10Y</c>. Beside a dated maturity, it could be any of a bond's dates.
    /// </summary>
    private static DateOnly? DateInId(Instrument terms) =>
        terms is { Id: [_, _, _, _, '-', _, _, '-', _, _, '-' or '_' or ' ', _, ..], Maturity.Tenor: not null }
            ? DateText.ParseAlone(terms.Id[..10], order: null)
            : null;
}
