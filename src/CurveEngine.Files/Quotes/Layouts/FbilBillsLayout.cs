using CurveEngine.Files.Cells;
using CurveEngine.Files.Tables;
using CurveEngine.Instruments;

namespace CurveEngine.Files.Layouts;

/// <summary>India's published bill rates: a tenor and a simple ACT/365 yield. Only the market says that they are bills.</summary>
internal static class FbilBillsLayout
{
    public static QuoteTable? Read(InputFile file)
    {
        static bool IsHeader(Header header) =>
            header.HasAll("tenor", "rate") && !header.Has([.. ColumnNames.Type, .. ColumnNames.Coupon]);
        if (file.Options.Market?.Currency != "INR" || Table.Find(file, IsHeader) is not { } table)
            return null;

        var (id, date, tenor) = (table.Column(ColumnNames.Id), table.Column(ColumnNames.Date), table.Column("tenor"));
        var rate = RateColumn.Of(table, table.Column("rate"));
        return new QuoteCollector(table, "FBIL bill rates").Read(id, record => new QuoteRow(
            new Instrument(record.Id(id) ?? "", InstrumentType.Bill) { Maturity = record.DateOrTenor(tenor) },
            rate.Pct(record) is { } pct ? Quote.Yield(pct) : null,
            record.Line,
            record.Date(date)));
    }
}
