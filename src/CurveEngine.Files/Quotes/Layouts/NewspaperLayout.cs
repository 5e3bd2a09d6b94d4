using CurveEngine.Files.Cells;
using CurveEngine.Files.Tables;
using CurveEngine.Instruments;

namespace CurveEngine.Files.Layouts;

/// <summary>
/// A pasted newspaper page: notes and bonds in 32nds with a point, or, with no coupon column, bills at discount rates.
/// </summary>
internal static class NewspaperLayout
{
    public static QuoteTable? Read(InputFile file)
    {
        if (Table.Find(file, IsHeader) is not { } table)
            return null;

        var (maturity, coupon) = (table.Column("maturity"), RateColumn.OfCoupons(table, table.Column("coupon")));
        Column?[] sides = [table.Column("bid"), table.Column("asked")];
        if (coupon.Column is null)
            return ReadBills(table, maturity, sides);

        // Someone may have turned the page's prices into decimals, and then two in three cannot be 32nds.
        var prices = table.Records.Select(record => NumberText.TryParse(record.Text(sides[0]) ?? "")).OfType<double>().ToArray();
        var looksDotted = 10 * prices.Count(PriceColumn.CouldBeDotted) >= 8 * prices.Length;
        var isDotted = table.Options.PriceFormat is { } format ? format == PriceFormat.ThirtySeconds : looksDotted;
        var (bid, ask) = (PriceColumn.InFormat(table, sides[0], isDotted), PriceColumn.InFormat(table, sides[1], isDotted));
        return new QuoteCollector(table, "newspaper page").Read(id: null, record =>
        {
            var terms = new Instrument("", InstrumentType.Bond)
            {
                CouponPct = coupon.Pct(record) ?? throw Record.Missing("coupon"),
                Maturity = record.FutureDate(maturity),
            };
            return Row(record, terms, new Quote(QuoteKind.Price, null, bid.Price(record), ask.Price(record)));
        });
    }

    private static bool IsHeader(Header header) =>
        header.HasAll("maturity", "bid", "asked", "asked yield") && !header.Has([.. ColumnNames.Id, .. ColumnNames.Type]);

    private static QuoteTable ReadBills(Table table, Column? maturity, Column?[] sides)
    {
        var rates = RateColumn.Of(table, sides, table.Records);
        return new QuoteCollector(table, "newspaper page").Read(id: null, record =>
        {
            var quote = new Quote(QuoteKind.Rate, null, rates[0].Pct(record), rates[1].Pct(record));
            if (quote.On(QuoteSide.Mid) > 25)
                throw new InputException(
                    "coupon is missing: with no coupon column the page is one of bills, but this is no discount rate");
            return Row(record, new Instrument("", InstrumentType.Bill) { Maturity = record.FutureDate(maturity) }, quote);
        });
    }

    private static QuoteRow Row(Record record, Instrument terms, Quote quote) =>
        new(terms, quote.On(QuoteSide.Mid) is null ? null : quote, record.Line);
}
