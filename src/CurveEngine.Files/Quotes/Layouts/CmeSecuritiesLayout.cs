using CurveEngine.Dates;
using CurveEngine.Files.Cells;
using CurveEngine.Files.Tables;
using CurveEngine.Instruments;

namespace CurveEngine.Files.Layouts;

/// <summary>The security database in CME's conversion factor workbook: terms, and no prices.</summary>
internal static class CmeSecuritiesLayout
{
    /// <summary>Notes run to ten years and bonds from twenty.</summary>
    private const int MaxNoteYears = 11;

    public static QuoteTable? Read(InputFile file)
    {
        if (Table.Find(file, header => header.HasAll("OTR Issue", "Coupon", "Issue Date", "Maturity Date", "CUSIP"))
            is not { } table)
            return null;

        table.WarnsOfNotes = false;
        var (id, coupon) = (table.Column("CUSIP"), RateColumn.OfCoupons(table, table.Column("Coupon")));
        var (issue, maturity) = (table.Column("Issue Date"), table.Column("Maturity Date"));
        var (callDate, inflationLinked) = (table.Column("Call Date"), table.Column("Inflation Indexed"));
        return new QuoteCollector(table, "CME security database") { NotesUnread = false }.Read(id, record =>
        {
            // The sheet's sub-header and its sums lie in other columns.
            if ((record.Text(id) ?? record.Text(coupon.Column) ?? record.Text(maturity)) is null)
                return null;

            var issued = record.Date(issue) ?? throw Record.Missing("Issue Date");
            var matures = record.FutureDate(maturity) ?? throw Record.Missing("Maturity Date");
            var call = record.FutureDate(callDate);
            var terms = new Instrument(
                record.Id(id) ?? "", matures > issued.AddYears(MaxNoteYears) ? InstrumentType.Bond : InstrumentType.Note)
            {
                CouponPct = coupon.Pct(record),
                Maturity = matures,
                Dated = DatedDate(issued, matures),
                CallDate = call,
                IsCallable = call is not null,
                IsInflationLinked = record.Flag(inflationLinked),
            };
            return new QuoteRow(terms, Quote: null, record.Line);
        });
    }

    /// <summary>A Treasury issued up to a month after a coupon date, as after a weekend, earns interest from that date.</summary>
    private static DateOnly DatedDate(DateOnly issued, DateOnly maturity)
    {
        var couponDate = maturity;
        for (var months = 6; couponDate > issued; months += 6)
            couponDate = maturity.AddMonthsKeepingMonthEnd(-months);
        return couponDate.AddMonths(1) >= issued ? couponDate : issued;
    }
}
