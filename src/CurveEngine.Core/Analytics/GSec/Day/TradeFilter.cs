using static System.FormattableString;

namespace CurveEngine.GSec;

/// <summary>A price and a yield that the market showed, and the rows that it came from, in words.</summary>
internal sealed record Observation(double? Price, double? YieldPct, string Evidence);

/// <summary>The day's least trades and volume, and what they make of each bond's trades.</summary>
internal static class TradeFilter
{
    /// <summary>The limits where there is nothing to set them by: any trade passes.</summary>
    public static Turnover AnyTrade { get; } = new(1, 0);

    /// <summary>Null, with a warning, if there are neither ratios nor earlier limits.</summary>
    public static Turnover? Limits(ValuationDay day, NodalSelection selection)
    {
        var (settings, ratios) = (day.Settings, selection.Ratios);
        Turnover[] busy =
        [
            .. day.Listings.Where(one => selection.Points.Any(point => point.Id == one.Id))
                .Select(one => Turnover.Of([.. one.Trades.Where(trade => trade.Venue == Venue.Om)])).Where(one => one.Trades > 0),
        ];
        var limits = busy.Length > 0 && ratios.Count > 0
            ? new Turnover(
                (int)Math.Ceiling((ratios.Average(month => month.TradeRatio) * busy.Max(one => one.Trades)) - Turnover.Slack),
                ratios.Average(month => month.VolumeRatio) * busy.Max(one => one.VolumeCrore))
            : day.Previous?.Limits ?? day.Records.Filters.Where(given => given.Date <= day.Date && given.Limits is not null)
                .MaxBy(given => given.Date)?.Limits;
        if (settings.FilterTrades is not null || settings.FilterVolumeCrore is not null)
            return new(settings.FilterTrades ?? limits?.Trades ?? 1, settings.FilterVolumeCrore ?? limits?.VolumeCrore ?? 0);
        if (limits is null)
        {
            day.Warnings.Add(
                $"the filter has no earlier limits and {(ratios.Count > 0 ? "no nodal trade" : "no monthly ratios")}, "
                + "so every trade passes; filter-trades and filter-volume set the limits");
        }

        return limits;
    }

    /// <summary>The last trade counted, if there is one, and whether the bond passes.</summary>
    public static (Observation? Traded, bool Passes) Apply(Listing listing, Turnover limits)
    {
        if (listing.Trades.Length == 0)
            return (null, false);

        Trade[] onBook = [.. listing.Trades.Where(trade => trade.Venue == Venue.Om)];
        var counted = onBook.Length > 0 && Turnover.Of(onBook).Meets(limits) ? onBook : listing.Trades;
        var (last, passes) = (counted[^1], Turnover.Of(counted).Meets(limits));
        var (price, yieldPct) = listing.At(last.Quote, $"trades line {last.Line}");
        var venues = counted.Length == onBook.Length ? "om" : onBook.Length == 0 ? "reported" : "om and reported";
        var evidence = Invariant(
            $"the trade at {last.Time:HH:mm:ss} (trades line {last.Line}), the last of {Turnover.Of(counted)} ")
            + $"({venues}), which {(passes ? "passes" : "fails")} the filter of {limits}";
        return (new(price, yieldPct, evidence), passes);
    }
}
