using CurveEngine.Instruments;
using static System.FormattableString;

namespace CurveEngine.GSec;

/// <summary>The day's bills and its overnight rate.</summary>
internal static class ShortEnd
{
    /// <summary>At least one, by maturity, or a <see cref="CalibrationException"/>.</summary>
    public static ChosenInput[] Bills(ValuationDay day)
    {
        var (rates, settings) = (day.Records.Rates, day.Settings);
        var traded = rates.Where(rate => rate.Kind == RateKind.Traded && rate.Date == day.Date).OrderBy(rate => rate.Days);
        var cutoffs =
            rates.Where(rate => rate.Kind == RateKind.Cutoff && rate.Days == settings.CutoffDays && rate.Date <= day.Date);
        ShortRate[] chosen = settings.Bills switch
        {
            BillChoice.Shortest => [.. traded.Take(1)],
            BillChoice.All => [.. traded],
            _ => [.. cutoffs.OrderBy(rate => rate.Date).TakeLast(1)],
        };
        return chosen.Length > 0
            ? [.. chosen.Select(rate => Bill(day, rate))]
            : throw new CalibrationException(
                "the curve needs a bill, and the rates have no " + (settings.Bills == BillChoice.Cutoff91
                ? $"{settings.CutoffDays}-day cutoff on or before {day.Date:O}"
                : $"traded bill on {day.Date:O}"));
    }

    public static double? OvernightPct(ValuationDay day)
    {
        var latest = day.Records.Rates.Where(rate => rate.Kind == RateKind.Overnight && rate.Date <= day.Date)
            .OrderBy(rate => rate.Date).ThenByDescending(rate => rate.Days).LastOrDefault();
        if (latest?.Date < day.Date)
            day.Warnings.Add($"the rates have no overnight rate after {latest.Date:O}, so the curve has no knot at time 0");
        return latest?.Date == day.Date ? latest.RatePct : null;
    }

    private static ChosenInput Bill(ValuationDay day, ShortRate rate)
    {
        var terms = new Instrument($"TB{rate.Days}", InstrumentType.Bill) { Maturity = day.Settle.AddDays(rate.Days) };
        var isCutoff = rate.Kind == RateKind.Cutoff;
        return new(
            CurveInput.Of(
                new(terms, day.Records.Market, day.Settle), isCutoff ? PriceSource.Cutoff : PriceSource.Trade,
                Quote.Yield(rate.RatePct)),
            isCutoff ? PriceRule.BillCutoff : PriceRule.BillTrade,
            Invariant($"{rate.RatePct:0.0000} % for {rate.Days} days on {rate.Date:O} (rates line {rate.Line})"));
    }
}
