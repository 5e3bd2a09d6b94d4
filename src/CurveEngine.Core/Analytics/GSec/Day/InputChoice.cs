namespace CurveEngine.GSec;

/// <summary>An input of the curve, with the rule that chose it and the rows that it came from.</summary>
internal sealed record ChosenInput(CurveInput Input, PriceRule Rule, string Evidence);

/// <summary>Picks at most one bond in each tenor, and makes a new issue nodal where it takes over.</summary>
internal static class InputChoice
{
    public static List<ChosenInput> Of(ValuationDay day, IEnumerable<BondDay> eligible)
    {
        var (tenors, soFar) = (eligible.ToLookup(one => one.Listing.Year), day.Totals(day.Month, day.Date));
        var inputs = new SortedDictionary<int, ChosenInput>();
        foreach (var tenor in tenors)
        {
            var settled = tenor.Where(one => one.Nodal is not null || !IsNewIssue(day, one));
            if ((Takeover(day, [.. tenor], soFar) ?? First(day, [.. settled]) ?? First(day, [.. tenor])) is { } input)
                inputs[day.TenorOf(tenor.Key)] = input;
        }

        foreach (var tenor in day.Settings.MandatoryTenors.Distinct().Where(tenor => !inputs.ContainsKey(tenor)))
        {
            var bonds = tenors[day.Date.Year + tenor];
            day.Warnings.Add($"mandatory tenor {tenor} ({day.Date.Year + tenor}) has no input: " + (
                bonds.FirstOrDefault(one => one.Nodal is not null) is { } nodal
                    ? $"its nodal point {nodal.Id} has no passing trade, MOT quote or previous yield, and no other bond stands in"
                    : bonds.Any() ? "it has no nodal point, and no bond passes or has a MOT quote" : "it has no eligible bond"));
        }

        return [.. inputs.Values];
    }

    private static bool IsNewIssue(ValuationDay day, BondDay bond) => bond.Listing.Security.Issued >= day.Month;

    private static ChosenInput? Takeover(ValuationDay day, BondDay[] tenor, Dictionary<string, Turnover> soFar)
    {
        var nodal = tenor.FirstOrDefault(one => one.Nodal is not null);
        string? Case(BondDay issue) =>
            nodal is null ? "the tenor has no nodal point"
            : issue.Traded?.YieldPct < nodal.YieldPct - Turnover.Slack ? $"its yield is below that of {nodal.Id}"
            : issue.Listing.Turnover.Trades > nodal.Listing.Turnover.Trades
                && issue.Listing.Turnover.VolumeCrore > nodal.Listing.Turnover.VolumeCrore + Turnover.Slack
                ? $"it has more trades and volume than {nodal.Id}"
                : null;

        // One that has taken over stays for the rest of the month.
        var winner = nodal?.Nodal is { IsNewIssue: true } ? null : Busiest(tenor.Where(one =>
            one.Nodal is null && IsNewIssue(day, one) && Case(one) is not null
            && (soFar.GetValueOrDefault(one.Id) + one.Listing.Turnover).Meets(day.Settings.ToQualify(isNodal: false))));
        if (winner is null || Input(winner, winner.Traded, PriceSource.Trade, PriceRule.NewIssue) is not { } input)
            return null;

        input = input with { Evidence = $"{input.Evidence}; it becomes nodal, as {Case(winner)}" };
        nodal?.Nodal = null;
        winner.Nodal = new(winner.Listing.Year, winner.Id, NodalClass.Full, day.Date, IsNewIssue: true);
        return input;
    }

    private static ChosenInput? First(ValuationDay day, BondDay[] tenor)
    {
        var (nodal, busiest) = (tenor.FirstOrDefault(one => one.Nodal is not null), Busiest(tenor));
        var quoted = tenor.Where(one => one.Mot is not null)
            .OrderByDescending(one => one.MotDepthCrore).ThenBy(one => one.Id, StringComparer.Ordinal).FirstOrDefault();
        var isNodalFirst = nodal is { Passes: true } && (nodal == busiest || day.Settings.OtherTenors == OtherTenors.NodalFirst
            || day.Settings.MandatoryTenors.Contains(day.TenorOf(nodal.Listing.Year)));
        return Input(nodal, isNodalFirst ? nodal?.Traded : null, PriceSource.Trade, PriceRule.NodalTrade)
            ?? Input(busiest, busiest?.Traded, PriceSource.Trade, PriceRule.BusiestTrade)
            ?? Input(nodal, nodal?.Mot, PriceSource.Mot, PriceRule.NodalMot)
            ?? Input(quoted, quoted?.Mot, PriceSource.Mot, PriceRule.DeepestMot)
            ?? Input(nodal, nodal?.Proxy, PriceSource.Proxy, PriceRule.NodalProxy);
    }

    private static BondDay? Busiest(IEnumerable<BondDay> bonds) => bonds.Where(one => one.Passes)
        .OrderByDescending(one => one.Listing.Turnover.Trades).ThenByDescending(one => one.Listing.Turnover.VolumeCrore)
        .ThenBy(one => one.Id, StringComparer.Ordinal).FirstOrDefault();

    private static ChosenInput? Input(BondDay? one, Observation? seen, PriceSource source, PriceRule rule) =>
        one?.Listing.Bond is { } bond && seen is { Price: { } price, YieldPct: { } yieldPct }
            ? new(new(bond, source, price, yieldPct), rule, seen.Evidence)
            : null;
}
