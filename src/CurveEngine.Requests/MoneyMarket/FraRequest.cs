using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.MoneyMarket;

namespace CurveEngine.Requests;

internal sealed class FraRequest : TradeRequestBase
{
    private readonly Field<double?> _fixing;

    public FraRequest()
        : base(
            "fra",
            "Fair rate, value and settlement amount of a forward rate agreement.",
            "Its months from spot, such as 3x6, or its last date with --start.",
            "fra 3x6 --fixed-rate 5.70 --notional -1e6 --curve samples/eurodollar-1998-05-28.csv --market usd-libor",
            "fra 1998-12-16 --start 1998-09-16 --fixed-rate 5.63 --fixes-at 5.90 --notional -1e6 --market usd-libor") =>
        _fixing = this.AddNumber("--fixes-at", "PCT", "The fixing that it settles on; by default the curve's forward rate.");

    protected override Instrument Terms(Call call, string term, DateOrTenor? start)
    {
        if (term.Split('x', 'X') is not [var from, var to])
            return new(Name, InstrumentType.Fra) { Start = start, Maturity = DateOrTenor.Parse(term) };
        if (start is not null)
            throw new InputException($"'{term}' gives the start, so --start cannot");
        return Tenor.TryParse($"{from}M", out var wait) && Tenor.TryParse($"{to}M", out var end)
            ? new(Name, InstrumentType.Fra) { Start = wait, Maturity = end }
            : throw new InputException($"'{term}' is not a FRA's months, such as 3x6");
    }

    protected override void AddDetails(Call call, Report report, PricedTrade trade)
    {
        var fixingPct = call.Get(_fixing) ?? trade.Valuation?.ParRatePct
            ?? throw new InputException("fra needs --curve or --fixes-at");
        var amount = TradeValuation.FraSettlementOn(trade.Notional, trade.FixedRatePct, fixingPct, trade.Days, trade.DayCount);
        report.Add("days", trade.Days).Add("fixing_pct", fixingPct).Add("settlement_amount", amount, Money);
    }
}
