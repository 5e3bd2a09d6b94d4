using CurveEngine.Files.Cells;
using CurveEngine.Files.Tables;
using CurveEngine.Instruments;

namespace CurveEngine.Files.Layouts;

/// <summary>CRSP's daily Treasury file, whose prices settle on the day that they are quoted.</summary>
internal static class CrspLayout
{
    public static QuoteTable? Read(InputFile file)
    {
        if (Table.Find(file, header => header.HasAll("tmatdt", "tcouprt", "itype")) is not { } table)
            return null;

        var (id, date, type) = (table.Column("tcusip", "kytreasno"), table.Column("caldt"), table.RequiredColumn("itype"));
        var (maturity, coupon) = (table.Column("tmatdt"), table.Column("tcouprt"));
        var (dated, firstCoupon, callDate) = (table.Column("tdatdt"), table.Column("tfcpdt"), table.Column("tfcaldt"));
        var (mid, bid, ask) = (table.Column("tdnomprc"), table.Column("tdbid"), table.Column("tdask"));
        var quotes = new QuoteCollector(table, "CRSP daily file") { NotesUnread = false }.Read(id, record =>
        {
            var terms = Kind(record, type) with { Id = record.Id(id) ?? "", Maturity = record.FutureDate(maturity) };
            if (terms.IsCouponBond)
            {
                var datedDate = record.Date(dated);
                terms = terms with
                {
                    CouponPct = record.Number(coupon),
                    Dated = datedDate,
                    FirstCoupon = datedDate is null ? null : record.Date(firstCoupon),
                    CallDate = record.FutureDate(callDate),
                };
            }

            var quote = new Quote(QuoteKind.Price, record.Number(mid), record.Number(bid), record.Number(ask));
            return new QuoteRow(terms, quote.On(QuoteSide.Mid) is null ? null : quote, record.Line, record.Date(date));
        });
        return quotes with { SettlesOnQuoteDate = true };
    }

    private static Instrument Kind(Record record, Column type) => record.Number(type) switch
    {
        1 => new("", InstrumentType.Bond),
        2 => new("", InstrumentType.Note),
        4 => new("", InstrumentType.Bill),
        5 => new("", InstrumentType.Bond) { IsCallable = true },
        6 => new("", InstrumentType.Note) { IsCallable = true },
        11 => new("", InstrumentType.Bond) { IsInflationLinked = true },
        12 => new("", InstrumentType.Note) { IsInflationLinked = true },
        _ => throw CellText.Bad(
            type.Name, record.Row[type.Index], "is not 1, 2, 4, 5, 6, 11 or 12: a bond, note, bill, callable or TIPS"),
    };
}
