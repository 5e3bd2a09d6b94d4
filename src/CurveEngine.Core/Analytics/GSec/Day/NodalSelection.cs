namespace CurveEngine.GSec;

/// <summary>The nodal points that a day opens with, and the filter's monthly ratios.</summary>
internal sealed record NodalSelection(IReadOnlyList<NodalPoint> Points, IReadOnlyList<MonthRatios> Ratios)
{
    /// <summary>Selects on the first day that is run in a month, and carries the selection on after it.</summary>
    public static NodalSelection Of(ValuationDay day, IReadOnlyList<Listing> eligible)
    {
        var lastMonth = day.Totals(day.Month.AddMonths(-1), day.Month);
        if (day.Previous is { } previous && previous.Date >= day.Month)
            return new(WithChosen(day, previous.Nodal, eligible, lastMonth), previous.Ratios);

        var points = WithChosen(day, Select(day, eligible, lastMonth), eligible, lastMonth);
        var earlier = day.Previous?.Ratios ?? [.. day.Records.Filters.Where(given => given.Date <= day.Date)
            .OrderBy(given => given.Date).Select(given => given.Ratios).OfType<MonthRatios>()];
        Turnover[] full =
        [
            .. points.Where(point => point.Class == NodalClass.Full).Select(point => lastMonth.GetValueOrDefault(point.Id))
                .Where(total => total.Trades > 0),
        ];
        MonthRatios[] own = full.Length == 0 ? [] :
        [
            new(
                day.Month,
                (double)full.Min(total => total.Trades) / full.Max(total => total.Trades),
                full.Min(total => total.VolumeCrore) / full.Max(total => total.VolumeCrore)),
        ];

        // A month's ratios that the user gave stand in place of our own.
        var byMonth = own.Concat(earlier).GroupBy(ratios => ratios.Month, (_, same) => same.Last());
        return new(points, [.. byMonth.OrderBy(ratios => ratios.Month).TakeLast(day.Settings.RatioMonths)]);
    }

    private static IEnumerable<NodalPoint> Select(
        ValuationDay day, IReadOnlyList<Listing> eligible, Dictionary<string, Turnover> totals)
    {
        var (market, month) = (day.Records.Market, day.Month.AddMonths(-1));
        if (totals.Count == 0)
        {
            day.Warnings.Add(
                $"neither the history nor the trades hold any trade of {month:yyyy-MM}, so the only nodal points are "
                + "those given and, in each other mandatory tenor, the current one or the latest issue");
        }
        else if (day.UnknownDays(month, day.Month) is [_, ..] unknown)
        {
            day.Warnings.Add(
                $"the nodal points are chosen with no record of {Names.Some(unknown.Select(date => $"{date:O}"), 3)}");
        }

        // A first run late in the month must choose as the first working day would have.
        var firstSettle = market.SettlementDate(market.Calendar.Following(day.Month));
        foreach (var tenor in eligible.Where(one => !(one.Security.Issued > firstSettle)).GroupBy(one => one.Year))
        {
            var best = tenor
                .OrderByDescending(one => Qualifies(day, one.Id, totals))
                .ThenByDescending(one => totals.GetValueOrDefault(one.Id).Trades * totals.GetValueOrDefault(one.Id).VolumeCrore)
                .ThenByDescending(one => Current(day, one.Id) is not null)
                .ThenByDescending(one => one.Security.Issued)
                .ThenByDescending(one => one.Id, StringComparer.Ordinal)
                .First();
            if (Qualifies(day, best.Id, totals) || day.Settings.MandatoryTenors.Contains(day.TenorOf(tenor.Key)))
                yield return Point(day, best, null, totals);
        }
    }

    // The user's list wins, except over a new issue that has taken the tenor since the month began.
    private static NodalPoint[] WithChosen(
        ValuationDay day, IEnumerable<NodalPoint> selected, IReadOnlyList<Listing> eligible, Dictionary<string, Turnover> totals)
    {
        var points = selected.ToDictionary(point => point.Year);
        foreach (var chosen in day.Records.Nodal.Where(one => (one.Month ?? day.Month) == day.Month).OrderBy(one => one.Month))
        {
            if (eligible.FirstOrDefault(one => one.Id == chosen.Id) is not { } bond)
                day.Warnings.Add($"{chosen.Id} is given as a nodal point, but is not eligible for the curve");
            else if (points.GetValueOrDefault(bond.Year) is not { IsNewIssue: true })
                points[bond.Year] = Point(day, bond, chosen.Class, totals);
        }

        return [.. points.Values.OrderBy(point => point.Year)];
    }

    private static NodalPoint Point(
        ValuationDay day, Listing bond, NodalClass? given, Dictionary<string, Turnover> totals) => new(
        bond.Year,
        bond.Id,
        given ?? (Qualifies(day, bond.Id, totals) ? NodalClass.Full : NodalClass.Fallback),
        Current(day, bond.Id)?.From ?? day.Date,
        IsNewIssue: false);

    private static NodalPoint? Current(ValuationDay day, string id) =>
        day.Previous?.Nodal.FirstOrDefault(point => point.Id == id);

    private static bool Qualifies(ValuationDay day, string id, Dictionary<string, Turnover> totals) =>
        totals.GetValueOrDefault(id).Meets(day.Settings.ToQualify(Current(day, id) is not null));
}
