using CurveEngine.Files.Cells;
using CurveEngine.Files.Tables;
using CurveEngine.Instruments;

namespace CurveEngine.Files.Layouts;

/// <summary>A delivery basket from a market data terminal: one sheet of bonds, and one of the future's fields.</summary>
internal static class BasketLayout
{
    /// <summary>Every Treasury bond's CUSIP starts so, and no note's does.</summary>
    private const string BondIssuer = "912810";

    public static QuoteTable? Read(InputFile file)
    {
        if (Table.Find(file, header => header.HasAll("ticker", "last_update_dt", "px_last", "maturity", "cpn")) is not { } table)
            return null;

        var (id, date, maturity) = (table.Column("ticker"), table.Column("last_update_dt"), table.Column("maturity"));
        var (coupon, price) = (RateColumn.OfCoupons(table, table.Column("cpn")), new PriceColumn(table.Column("px_last")));
        var bonds = new QuoteCollector(table, "delivery basket") { NotesUnread = false }.Read(id, record =>
        {
            var cusip = WithoutSector(record.Id(id) ?? "", "Govt");
            var isNote =
                cusip.StartsWith("9128", StringComparison.Ordinal) && !cusip.StartsWith(BondIssuer, StringComparison.Ordinal);
            var terms = new Instrument(cusip, isNote ? InstrumentType.Note : InstrumentType.Bond)
            {
                CouponPct = coupon.Pct(record),
                Maturity = record.FutureDate(maturity),
            };
            return new QuoteRow(
                terms, price.Price(record) is { } clean ? Quote.Price(clean) : null, record.Line, record.Date(date));
        });
        return bonds with { BasketFuture = Future(file) };
    }

    private static QuoteRow? Future(InputFile file)
    {
        if (Table.Find(file, header => header.Find("field")?.Index == 0) is not { } table)
            return null;

        var code = WithoutSector(table.Header.Row[1], "Comdty");
        var row = table.Records.Select(record => record.Row)
            .FirstOrDefault(row => Header.Key(row[0]) == "pxlast", new Row(0, []));
        return ContractCode.TryParse(code, out _)
            && NumberText.TryParse(row[1]) is > 0 and < double.PositiveInfinity and var price
            ? new QuoteRow(new Instrument(code, InstrumentType.Future), Quote.Price(price), row.Line)
            : null;
    }

    private static string WithoutSector(string ticker, string sector) =>
        ticker.Replace($" {sector}", "", StringComparison.OrdinalIgnoreCase);
}
