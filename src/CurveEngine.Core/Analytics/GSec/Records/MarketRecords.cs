using CurveEngine.Bonds;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.GSec;

internal enum SecurityType
{
    Bond,
    Bill,

    /// <summary>A floating-rate bond.</summary>
    Frb,

    /// <summary>An inflation-indexed bond.</summary>
    Iib,

    /// <summary>A fixed-coupon bond with a call or a put.</summary>
    Option,
}

internal enum Venue
{
    /// <summary>The NDS-OM order book.</summary>
    Om,

    /// <summary>Over the counter.</summary>
    Reported,
}

internal enum RateKind
{
    Overnight,
    Cutoff,
    Traded,
}

internal sealed record Security(string Id, SecurityType Type, double? CouponPct, DateOnly? Issued, DateOnly Maturity)
{
    public string? Name { get; init; }

    /// <summary>Null where the cash flows are not fixed, so that a price gives no yield.</summary>
    public SettledBond? SettledOn(DateOnly settle, GsecSettings settings) => Type is SecurityType.Frb or SecurityType.Iib
        ? null
        : new(
            new(Id, Type == SecurityType.Bill ? InstrumentType.Bill : InstrumentType.Bond)
            {
                CouponPct = CouponPct,
                Maturity = Maturity,
            },
            Market.InGsec,
            settle,
            settings.YieldConvention);
}

/// <summary>One trade, at a price or a yield, with its line in the user's file.</summary>
internal sealed record Trade(DateOnly Date, TimeOnly Time, string Id, Venue Venue, Quote Quote, double AmountCrore, int Line = 0);

/// <summary>One side of an order book: its best yield, if it has orders, and their total amount and number.</summary>
internal readonly record struct BookSide(double? YieldPct, double AmountCrore, int Count);

/// <summary>A bond's order book at one time.</summary>
internal sealed record BookSnapshot(DateOnly Date, TimeOnly Time, string Id, BookSide Bid, BookSide Offer, int Line = 0);

/// <summary>An overnight or a bill rate, simple on ACT/365.</summary>
internal sealed record ShortRate(DateOnly Date, RateKind Kind, int Days, double RatePct, int Line = 0);

/// <summary>All that the user's files say, for any number of days. Every id is one of the securities.</summary>
internal sealed record MarketRecords(Market Market, IReadOnlyList<Security> Securities)
{
    public ILookup<DateOnly, Trade> Trades { get; init; } = Array.Empty<Trade>().ToLookup(trade => trade.Date);

    public ILookup<DateOnly, BookSnapshot> Quotes { get; init; } = Array.Empty<BookSnapshot>().ToLookup(quote => quote.Date);

    public IReadOnlyList<ShortRate> Rates { get; init; } = [];

    /// <summary>Bonds that are their tenor's nodal point, whatever the selection says.</summary>
    public IReadOnlyList<ChosenNodalPoint> Nodal { get; init; } = [];

    /// <summary>The filter of earlier days, for a run with no history.</summary>
    public IReadOnlyList<GivenFilter> Filters { get; init; } = [];

    /// <summary>The closing yields of the day before, for a run with no history.</summary>
    public IReadOnlyList<ClosingYield> PreviousCloses { get; init; } = [];
}

/// <summary>A user's nodal point, for the month that starts on that day, or for every month.</summary>
internal sealed record ChosenNodalPoint(string Id, DateOnly? Month, NodalClass? Class);

/// <summary>A month's ratios, a day's limits, or both.</summary>
internal sealed record GivenFilter(DateOnly Date, MonthRatios? Ratios, Turnover? Limits);
