using CurveEngine.Markets;

namespace CurveEngine.Live;

/// <summary>Refuses a fixing that cannot be one. It would stay in every contract and swap that accrues over its day.</summary>
internal static class FixingCheck
{
    private const double DriftBpPerRootDay = 10;

    /// <summary>Further apart than this, a policy rate can really be a hundredth of what it was.</summary>
    private const int SameUnitDays = 45;

    /// <param name="fixing">The new one.</param>
    /// <param name="pending">Those of its batch so far.</param>
    /// <param name="catalog">What is known.</param>
    /// <param name="today">The trading day.</param>
    /// <param name="curves">The running curves; null leaves its level unchecked.</param>
    public static void Require(Fixing fixing, List<Fixing> pending, Catalog catalog, Today today, LiveCurve[]? curves)
    {
        var market = catalog.Definitions.Curves.Find(curve => curve.Market.Name == fixing.Market)?.Market
            ?? Market.Parse(fixing.Market);
        var tradeDate = today.In(market).TradeDate(market);
        if (fixing.Date > tradeDate)
            throw new InputException($"a fixing for {fixing.Date:O} cannot be known on the trade date {tradeDate:O}");
        if (!market.FixingCalendar.IsBusinessDay(fixing.Date))
            throw new InputException($"{fixing.Date:O} is no business day of {market.Name}, so it has no fixing");
        if (curves is null)
            return;

        // Either will do, so that one wrong fixing cannot keep the right ones out.
        (DateOnly Date, double RatePct, string What)[] known =
        [
            .. Known(fixing, pending, catalog).OrderBy(one => Math.Abs(one.Date.DayNumber - fixing.Date.DayNumber)).Take(1)
                .Select(one => (one.Date, one.RatePct, $"the fixing of {one.Date:O}")),
            .. curves.Where(curve => curve.Source.Day.Market.Name == fixing.Market).Select(curve => curve.Quotes.Shortest())
                .OfType<(string Id, double RatePct)>().Take(1).Select(one => (tradeDate, one.RatePct, one.Id)),
        ];
        if (known.Length == 0
            ? Plausibility.IsLevel(100 * fixing.RatePct)
            : known.Any(one => Fits(fixing, one.Date, one.RatePct)))
            return;
        var beside =
            known is [var first, ..] ? FormattableString.Invariant($" beside {first.What}, {first.RatePct:0.####} %") : "";
        throw new InputException(FormattableString.Invariant(
            $"a fixing of {fixing.RatePct} % is not plausible{beside}; fixings are in percent, and a relaxed guard takes any"));
    }

    private static IEnumerable<(DateOnly Date, double RatePct)> Known(Fixing fixing, List<Fixing> pending, Catalog catalog) =>
        pending.Count > 0 && pending[^1] is var last && last.Market == fixing.Market
            ? [(last.Date, last.RatePct)]
            : catalog.Definitions.Curves.Where(curve => curve.Market.Name == fixing.Market)
                .SelectMany(curve => curve.Fixings.RatesPct, (_, one) => (one.Key, one.Value));

    private static bool Fits(Fixing fixing, DateOnly date, double ratePct)
    {
        var days = Math.Abs(date.DayNumber - fixing.Date.DayNumber);
        return Math.Abs(fixing.RatePct - ratePct) * 100 <= Plausibility.MaxMoveBp + (DriftBpPerRootDay * Math.Sqrt(days))
            && (days > SameUnitDays || !Plausibility.IsUnitSlip(100 * ratePct, 100 * fixing.RatePct));
    }
}
