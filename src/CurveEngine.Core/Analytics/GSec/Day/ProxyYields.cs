using CurveEngine.Instruments;
using static System.FormattableString;

namespace CurveEngine.GSec;

/// <summary>Moves the previous yield of each nodal point that is not observed by what its neighbours did.</summary>
internal static class ProxyYields
{
    /// <summary>Works from short to long, so that a proxy can follow the one before it.</summary>
    public static void Assign(ValuationDay day, BondDay[] nodal)
    {
        List<string> skipped = [], unmoved = [];
        foreach (var (place, point) in nodal.Index().Where(pair => pair.Item.Observed is null))
        {
            if (day.PreviousClose(point.Id) is not { } previous)
            {
                skipped.Add(point.Id);
                continue;
            }

            var changes = Followed(day, point, nodal.ElementAtOrDefault(place - 1), nodal.ElementAtOrDefault(place + 1))
                .Select(one => (one.Id, Bp: ChangeBp(day, one).GetValueOrDefault())).ToArray();
            if (changes.Length == 0)
                unmoved.Add(point.Id);
            var factorBp = changes.Length == 0 ? 0 : changes.Average(change => change.Bp);
            var cause = changes.Length == 0
                ? "no neighbour has a change"
                : string.Join(
                    " and ", changes.Select(change => Invariant($"{change.Id} moved {change.Bp:+0.00;-0.00;+0.00} bp")));
            var (price, yieldPct) = point.Listing.At(Quote.Yield(previous.YieldPct + (factorBp / 100)), "its proxy yield");
            point.Proxy = new(
                price, yieldPct,
                Invariant($"the previous yield {previous.YieldPct:0.0000} % {factorBp:+0.00;-0.00;+0.00} bp, as {cause}"));
        }

        if (skipped.Count > 0)
            day.Warnings.Add(
                $"no previous yield, and so no proxy yield, for the unobserved nodal points: {string.Join(", ", skipped)}");
        if (unmoved.Count > 0)
            day.Warnings.Add($"no neighbour has a change, so the proxy is the previous yield for: {string.Join(", ", unmoved)}");
    }

    private static BondDay[] Followed(ValuationDay day, BondDay point, BondDay? before, BondDay? after)
    {
        BondDay[] known = [.. new[] { before, after }.OfType<BondDay>().Where(one => ChangeBp(day, one) is not null)];
        var (tenor, longTenor) = (day.TenorOf(point.Listing.Year), day.Settings.LongTenor);
        if (before is not null && known.Contains(before) && (tenor > longTenor || (tenor == longTenor && before.Passes)))
            return [before];
        BondDay[] observedTwice =
            [.. known.Where(one => one.Observed is not null && day.PreviousClose(one.Id) is { IsObserved: true })];
        return observedTwice.Length > 0 ? observedTwice : known;
    }

    private static double? ChangeBp(ValuationDay day, BondDay point) =>
        100 * (point.YieldPct - day.PreviousClose(point.Id)?.YieldPct);
}
