using static System.FormattableString;

namespace CurveEngine.GSec;

/// <summary>What a factor rests on.</summary>
internal enum FactorBasis
{
    Nodal,
    Own,
    Tenor,
    OtherTenors,
    Restart,
    None,
}

/// <summary>A bond's illiquidity factor, the day from which it holds, and how it came about, in words.</summary>
internal sealed record AppliedFactor(double Bp, FactorBasis Basis, DateOnly From, string Evidence);

/// <summary>The illiquidity factors in force, and the restarts that shape them.</summary>
internal sealed record Illiquidity(Factors Factors, IReadOnlyList<Restart> Restarts)
{
    /// <summary>Carries the factors on, recomputes them once a week, and restarts a tenor that has a new nodal issue.</summary>
    /// <param name="day">The day.</param>
    /// <param name="bonds">Its securities, with their nodal points as of the close.</param>
    /// <param name="spreadsBp">Today's spreads, by id.</param>
    public static Illiquidity Of(ValuationDay day, IReadOnlyList<BondDay> bonds, IReadOnlyDictionary<string, double> spreadsBp)
    {
        var weekStart = day.Date.AddDays(-((day.Date.DayOfWeek - day.Settings.FactorDay + 7) % 7));
        var (factors, restarts) = (day.Previous?.Factors, day.Previous?.Restarts.ToList() ?? []);
        if (factors is null || factors.Date < weekStart)
        {
            restarts.RemoveAll(restart => weekStart >= restart.Date.AddDays(day.Settings.RestartDays)
                && (restart.HasTraded || !bonds.Any(one => one.Id == restart.NewId && one.Nodal is not null)));
            factors = Weekly(day, weekStart, restarts);
        }

        var tradedYears = bonds.Where(one => spreadsBp.ContainsKey(one.Id)).Select(one => one.Listing.Year).ToHashSet();
        restarts =
            [.. restarts.Select(restart => tradedYears.Contains(restart.Year) ? restart with { HasTraded = true } : restart)];
        foreach (var issue in bonds.Where(one => IsNewNodalIssue(day, one)))
        {
            var year = issue.Listing.Year;
            BondDay[] others = [.. bonds.Where(one => one != issue && one.Listing.IsPlainBond && one.Listing.Year == year)];
            var restart = new Restart(year, issue.Id, day.Date, StartSpreads(day, issue, others, spreadsBp), HasTraded: false);
            restarts = [.. restarts.Where(older => older.Year != year), restart];
            var (tenor, own) = OfTenor(day.Settings, year, restart, later: []);
            factors = factors with
            {
                Tenors = [.. factors.Tenors.Where(one => one.Year != year).Concat(tenor).OrderBy(one => one.Year)],
                Bonds = [.. factors.Bonds.ExceptBy(others.Append(issue).Select(one => one.Id), one => one.Id), .. own],
            };
        }

        return new(factors, restarts);
    }

    public AppliedFactor For(string id, int year, bool isNodal)
    {
        var (tenor, from) = (Factors.Tenors.FirstOrDefault(one => one.Year == year), Factors.Date);
        if (isNodal)
            return new(0, FactorBasis.Nodal, from, "it is nodal");

        var own = Factors.Bonds.FirstOrDefault(one => one.Id == id);
        if (tenor?.Restarted is { } restarted)
        {
            return new(own?.FactorBp ?? tenor.FactorBp, FactorBasis.Restart, restarted > from ? restarted : from,
                $"{(own is null ? "its tenor's" : "its own")} average since the restart of {restarted:O}");
        }

        if (own is not null)
            return new(own.FactorBp, FactorBasis.Own, from, $"its own average over {own.Days} days before {from:O}");
        if (tenor is not null)
            return new(tenor.FactorBp, FactorBasis.Tenor, from, $"the average of {year} before {from:O}");

        TenorFactor[] nearest =
        [
            .. Factors.Tenors.Where(one => one.Year < year).TakeLast(1),
            .. Factors.Tenors.Where(one => one.Year > year).Take(1),
        ];
        return nearest.Length == 0
            ? new(0, FactorBasis.None, from, $"no tenor had a spread before {from:O}")
            : new(
                nearest.Average(one => one.FactorBp), FactorBasis.OtherTenors, from, $"{year} had no spread before {from:O}, and "
                + string.Join(" and ", nearest.Select(one => Invariant($"{one.Year} has {one.FactorBp:0.00} bp"))));
    }

    private static Factors Weekly(ValuationDay day, DateOnly weekStart, List<Restart> restarts)
    {
        var (settings, years) = (day.Settings, day.Listings.ToDictionary(one => one.Id, one => one.Year));
        DayRecord[] window = [.. day.Recorded(weekStart.AddDays(-settings.FactorWindowDays), weekStart)];
        if (window.Length == 0)
            day.Warnings.Add($"the history has no day in the window before {weekStart:O}, so the illiquidity factors are 0");

        var spreads = window
            .SelectMany(record => record.Marks, (record, mark) => (record.Date, mark.Id, mark.SpreadBp))
            .Where(one => one.SpreadBp is not null && years.ContainsKey(one.Id))
            .ToLookup(one => years[one.Id]);
        var tenors = spreads.Select(tenor => tenor.Key).Union(restarts.Select(restart => restart.Year)).Order().Select(year =>
        {
            var restart = restarts.FirstOrDefault(one => one.Year == year);
            var later = spreads[year].Where(one => !(one.Date <= restart?.Date));
            return OfTenor(
                settings, year, restart, later.Select(one => new StartSpread(one.Id, one.SpreadBp.GetValueOrDefault())));
        }).ToArray();
        return new(weekStart, [.. tenors.SelectMany(one => one.Tenor)], [.. tenors.SelectMany(one => one.Own)]);
    }

    // Both are empty where the tenor has no spreads.
    private static (TenorFactor[] Tenor, OwnFactor[] Own) OfTenor(
        GsecSettings settings, int year, Restart? restart, IEnumerable<StartSpread> later)
    {
        double Floored(double bp) => settings.FloorsFactor ? Math.Max(0, bp) : bp;
        var starts = restart?.Spreads ?? [];
        OwnFactor[] averages =
            [.. starts.Concat(later)
                .GroupBy(one => one.Id, (id, own) => new OwnFactor(id, own.Average(one => one.SpreadBp), own.Count()))];
        if (averages.Length == 0)
            return ([], []);

        var counted = averages.Select(one => one.FactorBp).Where(bp => restart is not null || bp > 0);
        var own = averages.Where(one => one.Days >= settings.OwnFactorDays || starts.Any(start => start.Id == one.Id));
        return (
            [new(year, Floored(counted.DefaultIfEmpty().Average()), restart?.Date)],
            [.. own.Select(one => one with { FactorBp = Floored(one.FactorBp) })]);
    }

    // An issue of last month that was too late to take over then is still new when the monthly selection makes it nodal.
    private static bool IsNewNodalIssue(ValuationDay day, BondDay bond) => bond.Nodal is { } point && point.From == day.Date
        && (point.IsNewIssue || (day.Previous is not null && bond.Listing.Security.Issued >= day.Month.AddMonths(-1)));

    private static StartSpread[] StartSpreads(
        ValuationDay day, BondDay issue, BondDay[] others, IReadOnlyDictionary<string, double> spreadsBp)
    {
        var newYieldPct = issue.Traded?.YieldPct ?? issue.YieldPct;
        StartSpread[] Each(Func<string, double?> spreadBp) =>
            [.. others.Select(one => spreadBp(one.Id) is { } bp ? new StartSpread(one.Id, bp) : null).OfType<StartSpread>()];
        double? RecentYieldPct(string id) => Enumerable.Range(1, day.Settings.RestartLookbackDays)
            .Select(back => day.TradedYieldPct(id, day.WorkingDaysBack(back))).FirstOrDefault(yieldPct => yieldPct is not null);

        var traded = Each(id => spreadsBp.TryGetValue(id, out var today) ? today : 100 * (RecentYieldPct(id) - newYieldPct));
        return traded.Length > 0 ? traded : Each(id => 100 * (day.PreviousClose(id)?.ModelYieldPct - newYieldPct));
    }
}
