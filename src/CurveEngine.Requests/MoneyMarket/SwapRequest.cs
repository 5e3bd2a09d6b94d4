using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.MoneyMarket;

namespace CurveEngine.Requests;

internal sealed class SwapRequest : TradeRequestBase
{
    private readonly Field<int?> _frequency;

    public SwapRequest()
        : base(
            "swap",
            "Par rate, value, PV01 and cash flows of a swap: spot, forward or running.",
            "Its length from its start, such as 10Y, or its last date.",
            "swap 5Y --curve samples/eurodollar-1998-05-28.csv --market usd-libor",
            "swap 2Y --start 1Y --fixed-rate 6 --hedge --curve samples/eurodollar-1998-05-28.csv --market usd-libor") =>
        _frequency = this.AddCount("--frequency", "Fixed payments a year, if not the market's.", max: 12);

    protected override Instrument Terms(Call call, string term, DateOrTenor? start) =>
        new(Name, InstrumentType.Swap) { Start = start, Maturity = DateOrTenor.Parse(term), Frequency = call.Get(_frequency) };

    protected override void AddDetails(Call call, Report report, PricedTrade trade)
    {
        double? Value(TradeLeg leg) => trade.Valuation?.CashFlows.Where(flow => flow.Leg == leg).Sum(flow => flow.Pv);
        report.Add("fixed_leg_pv", Value(TradeLeg.Fixed), Money).Add("floating_leg_pv", Value(TradeLeg.Floating), Money);
    }
}
