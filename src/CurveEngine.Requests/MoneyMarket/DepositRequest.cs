using CurveEngine.Dates;
using CurveEngine.Instruments;

namespace CurveEngine.Requests;

internal sealed class DepositRequest() : TradeRequestBase(
    "deposit",
    "Dates, interest and value of a deposit.",
    "Its end: a tenor from spot, such as 3M, or a date.",
    "deposit 3M --fixed-rate 5.6875 --market usd-libor --date 1998-05-28",
    "deposit 9M --curve samples/eurodollar-1998-05-28.csv --market usd-libor")
{
    protected override Instrument Terms(Call call, string term, DateOrTenor? start) =>
        new(Name, InstrumentType.Deposit) { Start = start, Maturity = DateOrTenor.Parse(term) };

    protected override void AddDetails(Call call, Report report, PricedTrade trade)
    {
        var interest = trade.DayCount.Interest(trade.FixedRatePct, trade.Days);
        report.Add("days", trade.Days)
            .Add("interest", trade.Notional * interest, Money)
            .Add("repayment", trade.Notional * (1 + interest), Money)
            .Add("discount_factor", 1 / (1 + interest), "F8");
    }
}
