using CurveEngine.Files.Cells;
using CurveEngine.Files.Tables;
using CurveEngine.Instruments;

namespace CurveEngine.Files.Layouts;

/// <summary>Closing prices of gilts and euro government bonds. The ISIN's country says which market a row is in.</summary>
internal static class EuropeanCloseLayout
{
    public static QuoteTable? Read(InputFile file)
    {
        if (Table.Find(file, header => header.HasAll("Gilt Name", "ISIN", "Type", "Coupon", "Maturity")) is not { } table)
            return null;
        if (table.Options.Market is not { Currency: "GBP" or "EUR", Bonds.IsinCountry: { } country } market)
            throw table.Fault(
                table.Header.Row.Line,
                "these are European closing prices; choose the rows with --market uk-gilt or --market de-bund");

        var (id, name, type) = (table.Column("ISIN"), table.Column("Gilt Name"), table.Column("Type"));
        var (date, maturity) = (table.Column("Close of Business Date"), table.Column("Maturity"));
        var (coupon, price) =
            (RateColumn.OfCoupons(table, table.Column("Coupon")), new PriceColumn(table.RequiredColumn("Clean Price")));
        HashSet<int> otherMarkets = [];
        var quotes = new QuoteCollector(table, "gilt and euro closing prices").Read(id, record =>
        {
            var isin = record.Id(id) ?? throw Record.Missing("ISIN");
            var title = record.Id(name) ?? "";
            if (!isin.StartsWith(country, StringComparison.OrdinalIgnoreCase))
            {
                otherMarkets.Add(record.Line);
                throw new InputException(
                    $"{CellText.Show(title)} is not in the {market} market: its ISIN does not start with {country}");
            }

            // Every euro security is typed Conventional, so only the ticker shows German bills and linkers.
            var kind = TypeWords.Parse(title.Split(' ')[0].ToUpperInvariant() switch
            {
                "BUB" or "BUBILL" => "bill",
                "DBREI" or "DBRI" or "OBLEI" or "OBLI" => "index-linked",
                _ => record.Text(type) ?? throw Record.Missing("Type"),
            });

            // N/A is this file's zero; an empty cell is damage.
            var couponPct = record.Id(coupon.Column) is null ? null : coupon.Pct(record) ?? (double?)0;
            var terms =
                kind with { Id = isin, CouponPct = kind.IsCouponBond ? couponPct : null, Maturity = record.FutureDate(maturity) };
            return new QuoteRow(
                terms, price.Price(record) is { } clean ? Quote.Price(clean) : null, record.Line, record.Date(date));
        });
        return quotes with
        {
            Rejected = [.. quotes.Rejected.Select(row => row with { IsOfAnotherMarket = otherMarkets.Contains(row.Line) })],
        };
    }
}
