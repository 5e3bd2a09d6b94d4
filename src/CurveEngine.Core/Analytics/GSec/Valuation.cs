using CurveEngine.Bonds;
using CurveEngine.Instruments;

namespace CurveEngine.GSec;

/// <summary>One day's valuation of Indian government securities.</summary>
/// <param name="Settle">The settlement date, where the curve's time starts.</param>
/// <param name="Fit">The curve.</param>
/// <param name="Inputs">Its inputs by maturity, with how each was chosen.</param>
/// <param name="Values">Every security that is alive, by maturity.</param>
/// <param name="Record">What later days need of this one.</param>
/// <param name="Warnings">Each fallback that was taken.</param>
internal sealed record Valuation(
    DateOnly Settle,
    FittedCurve Fit,
    IReadOnlyList<ChosenInput> Inputs,
    IReadOnlyList<ClosingValue> Values,
    DayRecord Record,
    IReadOnlyList<string> Warnings)
{
    public DateOnly Date => Record.Date;

    /// <summary>The first day whose record a valuation reads, the latest earlier one aside.</summary>
    public static DateOnly HistoryNeededFrom(DateOnly date, GsecSettings settings) => new[]
    {
        ValuationDay.MonthOf(date).AddMonths(-1),
        date.AddDays(-7 - Math.Max(settings.FactorWindowDays, 2 * settings.RestartLookbackDays)),
    }.Min();

    /// <summary>Values a working day, or throws a <see cref="CalibrationException"/> if it has no curve.</summary>
    /// <param name="records">The user's files.</param>
    /// <param name="history">Earlier days. Those from the date on are not read.</param>
    /// <param name="settings">The thresholds.</param>
    /// <param name="date">The valuation date.</param>
    /// <param name="until">For an indicative valuation, the last time whose trades and quotes count.</param>
    public static Valuation Of(
        MarketRecords records, IEnumerable<DayRecord> history, GsecSettings settings, DateOnly date, TimeOnly? until = null)
    {
        settings.Validate();
        var day = new ValuationDay(records, history, settings, date, until);
        try
        {
            return Of(day);
        }
        catch (CalibrationException error)
        {
            // The fallbacks on the way are as a rule the cause.
            throw new CalibrationException(string.Join("; ", day.Warnings.Take(4).Prepend($"{date:O}: {error.Message}")));
        }
    }

    private static Valuation Of(ValuationDay day)
    {
        var bills = ShortEnd.Bills(day);
        bool IsEligible(Listing one) =>
            one.IsPlainBond && day.TenorOf(one.Year) >= 1 && one.Security.Maturity > bills[^1].Input.Bond.Maturity;

        var selection = NodalSelection.Of(day, [.. day.Listings.Where(IsEligible)]);
        var limits = TradeFilter.Limits(day, selection);
        BondDay[] bonds = [.. day.Listings.Select(one => new BondDay(one, day, limits ?? TradeFilter.AnyTrade))];
        BondDay[] eligible = [.. bonds.Where(one => IsEligible(one.Listing))];
        foreach (var point in selection.Points)
        {
            if (eligible.FirstOrDefault(one => one.Id == point.Id) is { } bond)
                bond.Nodal = point;
            else
                day.Warnings.Add(
                    $"{point.Id} is no longer eligible for the curve, so it is no longer the nodal point of {point.Year}");
        }

        ProxyYields.Assign(day, [.. eligible.Where(one => one.Nodal is not null)]);
        var chosen = InputChoice.Of(day, eligible);
        var fit = FittedCurve.Of(bills.Concat(chosen).Select(one => one.Input), ShortEnd.OvernightPct(day), day.Settings.Spline);
        var modelYieldsPct = bonds.Where(one => one.Listing.IsPlainBond).Select(one => one.Listing.Bond).OfType<SettledBond>()
            .ToDictionary(bond => bond.Terms.Id, bond => ModelYieldPct(bond, fit.Curve, day.Settings));
        var spreadsBp = bonds.Where(one => one is { Listing.IsPlainBond: true, Nodal: null, Traded: not null })
            .ToDictionary(one => one.Id, one => 100 * ((one.Traded?.YieldPct).GetValueOrDefault() - modelYieldsPct[one.Id]));
        var illiquidity = Illiquidity.Of(day, bonds, spreadsBp);

        var passing = bonds.Where(one => one.Listing.IsPlainBond && one.Passes).ToLookup(one => one.Listing.Year);
        ClosingValue[] values = [.. bonds.Select(one => one.Listing switch
        {
            { IsPlainBond: true, Year: var year } => ClosingValue.OfBond(
                one,
                chosen.FirstOrDefault(input => input.Input.Id == one.Id),
                modelYieldsPct[one.Id],
                illiquidity.For(one.Id, year, one.Nodal is not null),
                passing[year].MinBy(other => other.Traded?.YieldPct),
                day.Settings),
            { Security.Type: SecurityType.Bill, Bond: { } bill } => ClosingValue.OfBill(one, fit.Curve.Price(bill)),
            _ => ClosingValue.OfOther(one, day.Settings),
        })];
        var record = new DayRecord(
            day.Date,
            [.. bonds.Where(one => one.Traded is not null)
                .Select(one => new Activity(one.Id, one.Listing.Turnover, one.Traded?.YieldPct))],
            [.. eligible.Select(one => one.Nodal).OfType<NodalPoint>()],
            selection.Ratios,
            limits,
            [.. values.Select(value => ClosingYieldOf(value, spreadsBp)).OfType<ClosingYield>()],
            illiquidity.Factors,
            illiquidity.Restarts);
        return new(day.Settle, fit, [.. bills, .. chosen], values, record, day.Warnings);
    }

    public static double ModelYieldPct(SettledBond bond, GsecCurve curve, GsecSettings settings) =>
        settings.ModelYield == ModelYield.Par ? curve.ParPct(GsecCurve.TimeOf(bond))
        : curve.Price(bond) is > 0 and < double.PositiveInfinity and var price ? bond.Measure(Quote.Price(price)).YieldPct
        : throw new CalibrationException($"the curve gives {bond.Terms.Id} no positive price");

    private static ClosingYield? ClosingYieldOf(ClosingValue value, Dictionary<string, double> spreadsBp) =>
        value.Value.YieldPct is { } yieldPct
            ? new(
                value.Day.Id,
                yieldPct,
                value.ModelYieldPct,
                value.Source,
                spreadsBp.TryGetValue(value.Day.Id, out var spreadBp) ? spreadBp : null,
                value.Day.Observed is not null)
            : null;
}
