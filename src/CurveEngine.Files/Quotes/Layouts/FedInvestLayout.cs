using CurveEngine.Files.Cells;
using CurveEngine.Files.Tables;
using CurveEngine.Instruments;

namespace CurveEngine.Files.Layouts;

/// <summary>The Treasury's FedInvest prices: eight columns, no header in the download, and zero for no price.</summary>
internal static class FedInvestLayout
{
    private static readonly string[] Names =
        ["cusip", "security type", "rate", "maturity date", "call date", "buy", "sell", "end of day"];

    public static QuoteTable? Read(InputFile file)
    {
        if ((Table.Find(file, header => header.HasAll(Names)) ?? Table.FindHeaderless(file, IsTypical, Names)) is not { } table)
            return null;

        var (id, type) = (table.Column("cusip"), table.Column("security type"));
        var (maturity, callDate) = (table.Column("maturity date"), table.Column("call date"));
        var (buy, sell, endOfDay) = (table.Column("buy"), table.Column("sell"), table.Column("end of day"));

        // The download has fractions, and the web page percent signs, which a spreadsheet may have dropped.
        var rate = table.Column("rate");
        var rates = table.Records.Select(record => NumberText.TryParse(record.Text(rate) ?? "") ?? 0).Where(value => value != 0)
            .ToArray();
        var coupon = RateColumn.InUnit(table, rate, isFraction: 2 * rates.Count(value => value < 0.2) > rates.Length);
        var (side, isClosed) = (table.Options.Side, table.Records.Any(row => NumberText.TryParse(row.Text(endOfDay) ?? "") > 0));
        if (!isClosed)
            table.Warn("there are no end-of-day prices yet, so the buy and sell prices are used");

        // Buy and sell are for the day itself, and end of day for the next. So one never stands in for the other.
        var usesSides = !isClosed || side != QuoteSide.Mid;
        var quotes = new QuoteCollector(table, "FedInvest prices").Read(id, record =>
        {
            double? Price(Column? column) => record.Number(column) is not 0 and var price ? price : null;
            var kind = TypeWords.Parse(record.Text(type) ?? throw Record.Missing("security type"));
            var call = record.FutureDate(callDate);
            var couponPct = coupon.Pct(record);
            var terms = kind with
            {
                Id = record.Id(id) ?? "",
                CouponPct = kind.Type == InstrumentType.Bill ? null : couponPct,
                Maturity = record.FutureDate(maturity),
                CallDate = call,
                IsCallable = call is not null,
            };

            // The sides are taken hours before the close, so a crossed pair is no reason to lose the closing price.
            var quote = new Quote(QuoteKind.Price, Price(endOfDay), Bid: Price(sell), Ask: Price(buy));
            if (isClosed && quote.Bid > quote.Ask)
                quote = new(quote.Kind, quote.Value,
                    side == QuoteSide.Bid ? quote.Bid : null, side == QuoteSide.Ask ? quote.Ask : null);
            quote = usesSides ? quote with { Value = null } : quote;
            return new QuoteRow(terms, (usesSides ? quote.Bid ?? quote.Ask : quote.Value) is null ? null : quote, record.Line);
        });
        return quotes with { SettlesOnQuoteDate = usesSides, SidesSettleOnQuoteDate = true };
    }

    private static bool IsTypical(Row row) =>
        row.Cells.Length >= Names.Length && row[0].Length == 9
            && row[1].StartsWith("MARKET BASED", StringComparison.OrdinalIgnoreCase)
        && DateText.Split(row[3]) is not null;
}
