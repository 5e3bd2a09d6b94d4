using CurveEngine.Dates;
using CurveEngine.Instruments;

namespace CurveEngine.Client;

internal static class InstrumentMessages
{
    public static Instrument ToTerms(this V1.Instrument message)
    {
        var type = Wire.Read<V1.InstrumentType, InstrumentType>(message.Type, "type") ?? InstrumentType.Bond;
        var terms = new Instrument(message.Id, type)
        {
            CouponPct = message.HasCouponPct ? message.CouponPct : null,
            Maturity = Wire.OptionalWhen(message.Maturity, "maturity"),
            Start = Wire.OptionalWhen(message.Start, "start"),
            Dated = Wire.OptionalDate(message.Dated, "dated"),
            FirstCoupon = Wire.OptionalDate(message.FirstCoupon, "first_coupon"),
            Frequency = message.HasFrequency ? message.Frequency : null,
            Settle = Wire.OptionalDate(message.Settle, "settle"),
            ConvexityBp = message.HasConvexityBp ? message.ConvexityBp : null,
            MarginBp = message.HasMarginBp ? message.MarginBp : null,
            DayCount = message.DayCount.Length > 0 ? DayCounts.Parse(message.DayCount) : null,
            IsInflationLinked = message.InflationLinked,
            IsCallable = message.Callable || message.CallDate.Length > 0,
            CallDate = Wire.OptionalDate(message.CallDate, "call_date"),
        };
        return message.Id.Length > 0 || type == InstrumentType.Future ? terms : terms with { Id = terms.IdFromTerms() };
    }

    public static V1.Instrument ToMessage(this Instrument terms)
    {
        var message = new V1.Instrument
        {
            Id = terms.Id,
            Type = Wire.Write<InstrumentType, V1.InstrumentType>(terms.Type),
            Maturity = $"{terms.Maturity}",
            Start = $"{terms.Start}",
            Dated = Wire.Text(terms.Dated),
            FirstCoupon = Wire.Text(terms.FirstCoupon),
            Settle = Wire.Text(terms.Settle),
            InflationLinked = terms.IsInflationLinked,
            Callable = terms.IsCallable,
            CallDate = Wire.Text(terms.CallDate),
            DayCount = terms.DayCount?.Name() ?? "",
        };
        Wire.Set(terms.CouponPct, value => message.CouponPct = value);
        Wire.Set(terms.Frequency, value => message.Frequency = value);
        Wire.Set(terms.ConvexityBp, value => message.ConvexityBp = value);
        Wire.Set(terms.MarginBp, value => message.MarginBp = value);
        return message;
    }

    /// <summary>A trade's level is the quote's value. Null for a tick that holds neither.</summary>
    public static Quote? ToQuote(this V1.Tick tick) => tick.NewsCase switch
    {
        V1.Tick.NewsOneofCase.Price => ToQuote(tick.Price, QuoteKind.Price),
        V1.Tick.NewsOneofCase.YieldPct => ToQuote(tick.YieldPct, QuoteKind.Yield),
        V1.Tick.NewsOneofCase.RatePct => ToQuote(tick.RatePct, QuoteKind.Rate),
        V1.Tick.NewsOneofCase.Trade when tick.Trade.HasPrice => Quote.Price(tick.Trade.Price),
        V1.Tick.NewsOneofCase.Trade when tick.Trade.HasYieldPct => Quote.Yield(tick.Trade.YieldPct),
        V1.Tick.NewsOneofCase.Trade when tick.Trade.HasRatePct => Quote.Rate(tick.Trade.RatePct),
        _ => null,
    };

    /// <summary>Every number goes as it is, since the server must see a bad one to reject it.</summary>
    public static V1.Tick ToTick(this Quote quote, string id)
    {
        var numbers = new V1.Quote();
        if (quote.Value is { } value)
            numbers.Value = value;
        if (quote.Bid is { } bid)
            numbers.Bid = bid;
        if (quote.Ask is { } ask)
            numbers.Ask = ask;
        return quote.Kind switch
        {
            QuoteKind.Price => new() { Id = id, Price = numbers },
            QuoteKind.Yield => new() { Id = id, YieldPct = numbers },
            _ => new() { Id = id, RatePct = numbers },
        };
    }

    public static V1.Exclusion ToMessage(this Exclusion exclusion) => new() { Id = exclusion.Id, Reason = exclusion.Reason };

    private static Quote ToQuote(V1.Quote numbers, QuoteKind kind) =>
        new(
            kind,
            numbers.HasValue ? numbers.Value : null,
            numbers.HasBid ? numbers.Bid : null,
            numbers.HasAsk ? numbers.Ask : null);
}
