using CurveEngine.Bonds;
using CurveEngine.Calibration;
using CurveEngine.Dates;
using CurveEngine.Files;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using CurveEngine.MoneyMarket;
using CurveEngine.Pricing;

namespace CurveEngine.Requests;

/// <summary>Pairs a Eurodollar strip's quotes with bills and bill futures.</summary>
internal static class TedTable
{
    private const int QuarterDays = 91;
    private const int MaxDaysOff = 10;

    public static ReportTable Of(CurveFit fit, StripReport strip, QuoteRow[] bills, bool isAsked)
    {
        var day = new PricingDay(Market.UsTreasury, TradingDay.Traded(fit.Source.Day.TradeDate));
        var quoted = bills.SelectMany(row => Quoted(row, day, fit.Source.Definition.Side)).ToArray();
        Spread[] spreads = [.. Cash(fit, quoted), .. Futures(strip, quoted)];
        if (isAsked && spreads.Length == 0)
        {
            throw new InputException(
                "--bills needs a three-month deposit and a three-month bill, or a bill future and a Eurodollar of one month");
        }

        return ReportTable.Of(spreads)
            .Column("id", spread => spread.Id)
            .Column("bill", spread => spread.Bill)
            .Column("spread_bp", spread => spread.Bp, "F1");
    }

    // A file of Treasuries holds much else, so a row that is no live bill or bill future is passed over.
    private static (ResolvedInstrument Instrument, double Price)[] Quoted(QuoteRow row, PricingDay day, QuoteSide side)
    {
        if (row is not { Instrument.Type: InstrumentType.Bill or InstrumentType.Future, Quote: { } quote })
            return [];
        try
        {
            var instrument = day.Resolve(row.Instrument);
            return [(instrument, instrument.PriceAt(instrument.Read(quote, side).Level).GetValueOrDefault())];
        }
        catch (InputException)
        {
            return [];
        }
    }

    private static IEnumerable<Spread> Cash(CurveFit fit, (ResolvedInstrument Instrument, double Price)[] quoted) =>
        (from deposit in fit.Source.Instruments.OfType<SimpleRatePeriod>()
         where deposit.Terms.Type == InstrumentType.Deposit && deposit.Start == fit.Curve.Date && DaysOff(deposit) <= MaxDaysOff
         join rate in fit.Instruments.Concat(fit.Unused) on deposit.Terms.Id equals rate.Id
         from bill in quoted
         where bill.Instrument is ResolvedBond && DaysOff(bill.Instrument) <= MaxDaysOff
         orderby DaysOff(deposit), DaysOff(bill.Instrument)
         let days = bill.Instrument.Start.DaysUntil(bill.Instrument.Maturity)
         let discountPct = BillRates.Of(bill.Price, days, Market.UsTreasury).DiscountRatePct
         select new Spread(rate.Id, bill.Instrument.Terms.Id, TedSpread.OfCashBp(rate.YieldPct, discountPct, days))).Take(1);

    private static IEnumerable<Spread> Futures(StripReport strip, (ResolvedInstrument Instrument, double Price)[] quoted) =>
        from eurodollar in strip.Contracts
        from bill in quoted
        where bill.Instrument is RateFuture future && future.Contract.Month == eurodollar.Contract.Month
        select new Spread(eurodollar.Id, bill.Instrument.Terms.Id, TedSpread.OfFuturesBp(bill.Price, eurodollar.Price));

    private static int DaysOff(ResolvedInstrument one) => Math.Abs(one.Start.DaysUntil(one.Maturity) - QuarterDays);

    private sealed record Spread(string Id, string Bill, double Bp);
}
