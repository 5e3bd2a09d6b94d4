using CurveEngine.Bonds;
using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.BondFutures;

/// <summary>A bond in a contract's basket.</summary>
public sealed class Deliverable
{
    private readonly SettledBond? _bought;

    internal Deliverable(Instrument terms, TreasuryFuture future, Market market, TradingDay day, DateOnly deliveryDate)
    {
        Terms = terms;
        var settle = SettledBond.SettlementOf(terms, market, day.SettlementDate(market));
        Maturity = terms.RequireMaturity().From(settle);
        if (terms.CallDate is { } call && !IsCouponDate(call))
            throw new InputException($"call_date {call:O} is not a coupon date of a bond that matures on {Maturity:O}");

        var plain = terms with { Maturity = terms.CallDate ?? Maturity, IsCallable = false, CallDate = null };
        if (plain.RequireMaturity().From(settle) is var end && end <= future.LastDeliveryDay)
            throw new InputException($"too short: ends on {end:O}, by the last delivery day {future.LastDeliveryDay:O}");

        Delivered = new SettledBond(plain, market, deliveryDate);
        ConversionFactor = Require.Positive(future.ConversionFactor(terms.CouponPct ?? 0, end), "conversion factor");
        if (day.TradeDate(market) > future.LastDeliveryDay)
            return;

        _bought = Delivered.SettledOn(settle);
        ToDelivery = CarriedUntil(deliveryDate);
        ToFirstDelivery = CarriedUntil(future.FirstDeliveryDay);
    }

    /// <summary>The bond's id.</summary>
    public string Id => Terms.Id;

    /// <summary>The terms as they were given.</summary>
    public Instrument Terms { get; }

    /// <summary>The final maturity, also of a callable bond.</summary>
    public DateOnly Maturity { get; }

    /// <summary>The exchange's factor, to four decimals.</summary>
    public double ConversionFactor { get; }

    /// <summary>The bond as the long receives it on the basket's delivery day; a callable one ends at its first call.</summary>
    internal SettledBond Delivered { get; }

    internal CashAndCarry? ToDelivery { get; }

    internal CashAndCarry? ToFirstDelivery { get; }

    internal CashAndCarry? CarriedUntil(DateOnly delivery) => _bought is null ? null : CashAndCarry.Until(_bought, delivery);

    /// <summary>The clean price of a quote, or an <see cref="InputException"/> that says why there is none.</summary>
    internal double CleanPrice(Quote quote, QuoteSide side)
    {
        var bought = _bought ?? throw new InputException("the contract has expired");
        quote.Validate(Terms);
        var value = quote.On(side) ?? throw new InputException(Quote.Lacks(side));
        var clean = quote.Kind == QuoteKind.Price ? value : bought.At(quote.Kind, value).Dirty - bought.Accrued;
        return TreasuryFuture.RequirePrice(clean, "price");
    }

    private bool IsCouponDate(DateOnly date) =>
        date.MonthsUntil(Maturity) is >= 0 and var months
        && months % 6 == 0
        && Maturity.AddMonthsKeepingMonthEnd(-months) == date;
}
