using CurveEngine.Files.Cells;
using CurveEngine.Files.Tables;
using CurveEngine.GSec;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Files;

/// <summary>Reads the valuation's securities, trades, quotes and rates.</summary>
internal static class MarketFiles
{
    private static readonly string[] OfferYieldNames = ["offer_yield", "ask_yield"];
    private static readonly string[] AmountNames = GsecHeader.InCrore("amount", "volume", "face value", "size");
    private static readonly string[] BidAmountNames = GsecHeader.InCrore("bid_amount");
    private static readonly string[] OfferAmountNames = GsecHeader.InCrore("offer_amount", "ask_amount");

    public static GsecTable<Security> Securities(InputFile file)
    {
        var table = GsecHeader.Find(file, ColumnNames.Id, ColumnNames.Coupon, ColumnNames.Maturity);
        var (id, type, maturity) =
            (table.Column(ColumnNames.Id), table.Column(ColumnNames.Type), table.Column(ColumnNames.Maturity));
        var (name, issued) = (table.Column("name", "desc", "description"), table.Column("issue_date", "issued", "date of issue"));
        var coupon = RateColumn.OfCoupons(table, table.Column(ColumnNames.Coupon));
        if (type is null)
            table.Warn("there is no type column, so every security is taken for a fixed-coupon bond");
        if (issued is null)
            table.Warn("there is no issue_date column, so no bond counts as a new issue");
        Security Read(Record record)
        {
            var security = new Security(
                record.Id(id) ?? throw Record.Missing("id"),
                type is null ? SecurityType.Bond : GsecCells.Choice<SecurityType>(record, type) ?? throw Record.Missing("type"),
                coupon.Pct(record) is { } pct ? Require.Within(pct, 0, 50, "coupon") : null,
                record.Date(issued),
                record.FutureDate(maturity) ?? throw Record.Missing("maturity"));
            return security switch
            {
                { Type: SecurityType.Bond or SecurityType.Option, CouponPct: null } => throw Record.Missing("coupon"),
                { Type: SecurityType.Bill, CouponPct: > 0 } => throw new InputException("coupon is given, but a bill pays none"),
                _ when security.Issued >= security.Maturity =>
                    throw new InputException($"issue_date {security.Issued:O} is not before maturity {security.Maturity:O}"),
                _ => security with { Name = record.Id(name) },
            };
        }

        return table.Records.Any() ? GsecTable.Read(table, Read, "id", security => security.Id) : throw table.NoRows();
    }

    /// <summary>Two equal rows are two trades.</summary>
    public static GsecTable<Trade> Trades(InputFile file, IReadOnlyDictionary<string, Security> securities, Market market)
    {
        var table = GsecHeader.Find(
            file, ColumnNames.Time, ColumnNames.Id, ["venue"], [.. ColumnNames.Price, .. ColumnNames.Yield], AmountNames);
        var (times, id) = (new GsecClock(table, market), table.Column(ColumnNames.Id));
        var (venue, amount) = (table.Column("venue"), table.Column(AmountNames));
        var (price, yield) = (table.Column(ColumnNames.Price), RateColumn.Of(table, table.Column(ColumnNames.Yield)));

        // Only a warning, since a blotter has many columns of its own and a yield serves nearly as well.
        string[] others = [.. ColumnNames.Date, .. ColumnNames.Time, .. ColumnNames.Yield, .. AmountNames, "venue"];
        if (GsecHeader.Doubt(table, [ColumnNames.Price], others) is { } doubt)
            table.Warn($"{doubt}; the trades are read by their yields");
        Trade Read(Record record)
        {
            var (security, (day, clock)) = (Known(record, id, securities), times.When(record));
            if (security.Maturity <= day)
                throw new InputException($"the security matured on {security.Maturity:O}");
            return new(
                day,
                clock,
                security.Id,
                GsecCells.Choice<Venue>(record, venue) ?? throw Record.Missing("venue"),
                record.Number(price) is { } clean
                    ? Quote.Price(Require.Within(clean, 1, 500, "price"))
                    : Quote.Yield(GsecCells.OptionalRatePct(record, yield, "yield") ?? throw Record.Missing("price or yield")),
                Require.Positive(GsecCells.Crore(record, amount) ?? throw Record.Missing("amount"), "amount"),
                record.Line);
        }

        return GsecTable.Read(table, Read, "trade", _ => null);
    }

    public static GsecTable<BookSnapshot> Quotes(InputFile file, IReadOnlyDictionary<string, Security> securities, Market market)
    {
        var table = GsecHeader.Find(file, ColumnNames.Time, ColumnNames.Id, ColumnNames.BidYield, OfferYieldNames);
        var (times, id) = (new GsecClock(table, market), table.Column(ColumnNames.Id));
        var yields = RateColumn.Of(table, [table.Column(ColumnNames.BidYield), table.Column(OfferYieldNames)], table.Sample);
        Column[] amounts = [table.RequiredColumn(BidAmountNames), table.RequiredColumn(OfferAmountNames)];
        Column[] counts = [table.RequiredColumn("bid_count"), table.RequiredColumn("offer_count", "ask_count")];

        // A side with no yield has no orders.
        BookSide Side(Record record, int side, string field) => GsecCells.OptionalRatePct(record, yields[side], field) is { } pct
            ? new(
                pct,
                GsecCells.Crore(record, amounts[side]) ?? throw Record.Missing(amounts[side].Name),
                GsecCells.Count(record, counts[side]) ?? throw Record.Missing(counts[side].Name))
            : default;
        var crossed = new List<int>();
        BookSnapshot Read(Record record)
        {
            var (security, (day, clock)) = (Known(record, id, securities), times.When(record));
            var (bid, offer) = (Side(record, 0, "bid_yield"), Side(record, 1, "offer_yield"));
            if (!(100 * (offer.YieldPct - bid.YieldPct) > Turnover.Slack))
                return new(day, clock, security.Id, bid, offer, record.Line);
            crossed.Add(record.Line);
            throw new InputException($"crossed quote: bid_yield {bid.YieldPct} is below offer_yield {offer.YieldPct}");
        }

        var books = GsecTable.Read(table, Read, "date, time and id", book => (book.Date, book.Time, book.Id));
        var sound = books.Rows.Count(book => book.Bid.YieldPct > book.Offer.YieldPct);
        return crossed.Count > Math.Max(1, sound)
            ? throw table.Fault(
                crossed[0],
                $"bid_yield is below offer_yield in {crossed.Count} of {crossed.Count + sound} quotes, so the columns look "
                + "swapped; a bid has the lower price, and so the higher yield")
            : books;
    }

    public static GsecTable<ShortRate> Rates(InputFile file)
    {
        var table = GsecHeader.Find(file, ColumnNames.Date, ["kind", "type"], ["days"], ["rate", "rate pct"]);
        var (date, kind, days) = (table.Column(ColumnNames.Date), table.Column("kind", "type"), table.Column("days"));
        var rate = RateColumn.Of(table, table.Column("rate", "rate pct"));
        ShortRate Read(Record record)
        {
            var which = GsecCells.Choice<RateKind>(record, kind) ?? throw Record.Missing("kind");
            var term = GsecCells.Count(record, days) ?? (which == RateKind.Overnight ? 1 : throw Record.Missing("days"));
            return new(
                record.Date(date) ?? throw Record.Missing("date"),
                which,
                (int)Require.Within(term, 1, 366, "days"),
                GsecCells.RatePct(record, rate, "rate"),
                record.Line);
        }

        return GsecTable.Read(
            table, Read, "date, kind and days", one => (one.Date, one.Kind, one.Kind == RateKind.Overnight ? 1 : one.Days));
    }

    public static Security Known(Record record, Column? id, IReadOnlyDictionary<string, Security> securities) =>
        record.Id(id) is { } text
            ? securities.GetValueOrDefault(text) ?? throw CellText.Bad("id", text, "is not one of the securities")
            : throw Record.Missing("id");
}
