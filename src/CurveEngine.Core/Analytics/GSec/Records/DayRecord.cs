namespace CurveEngine.GSec;

// These records are the history's format on disk: a change to one needs a new version in HistoryFolder.

/// <summary>All that later days need of one day. A day reads only the records before it, so it can be run again.</summary>
/// <param name="Date">The valuation date.</param>
/// <param name="Activity">Each security that traded.</param>
/// <param name="Nodal">The nodal points at the close, by maturity.</param>
/// <param name="Ratios">The monthly ratios in force, oldest first.</param>
/// <param name="Limits">The filter's limits, unless there were none.</param>
/// <param name="Marks">Each security that closed with a yield.</param>
/// <param name="Factors">The illiquidity factors in force.</param>
/// <param name="Restarts">The restarts that have not ended.</param>
internal sealed record DayRecord(
    DateOnly Date,
    IReadOnlyList<Activity> Activity,
    IReadOnlyList<NodalPoint> Nodal,
    IReadOnlyList<MonthRatios> Ratios,
    Turnover? Limits,
    IReadOnlyList<ClosingYield> Marks,
    Factors Factors,
    IReadOnlyList<Restart> Restarts);

/// <summary>A security's trading on one day, over both venues, and its traded yield.</summary>
internal sealed record Activity(string Id, Turnover Turnover, double? LastYieldPct);

internal enum NodalClass
{
    /// <summary>It traded enough to qualify.</summary>
    Full,

    /// <summary>The best that a mandatory tenor has.</summary>
    Fallback,
}

/// <summary>
/// The bond that stands for a year of maturity. <paramref name="IsNewIssue"/> if it took over during this month.
/// </summary>
internal sealed record NodalPoint(int Year, string Id, NodalClass Class, DateOnly From, bool IsNewIssue);

/// <summary>The quietest full nodal point against the busiest, as of the month that starts on that day.</summary>
internal sealed record MonthRatios(DateOnly Month, double TradeRatio, double VolumeRatio);

/// <summary>A closing yield. A security is observed if it passed the filter or had a MOT yield.</summary>
internal sealed record ClosingYield(
    string Id, double YieldPct, double? ModelYieldPct, PriceSource Source, double? SpreadBp, bool IsObserved);

/// <summary>
/// The factors of the week from <paramref name="Date"/>: of the tenors with spreads, and of bonds with their own.
/// </summary>
internal sealed record Factors(DateOnly Date, IReadOnlyList<TenorFactor> Tenors, IReadOnlyList<OwnFactor> Bonds);

/// <summary>A year of maturity's factor, and the day of the restart that it rests on, if it does.</summary>
internal sealed record TenorFactor(int Year, double FactorBp, DateOnly? Restarted);

/// <summary>A bond's own factor, from that many days' spreads.</summary>
internal sealed record OwnFactor(string Id, double FactorBp, int Days);

/// <summary>A tenor's averages, started again by a new nodal issue, and whether another of its bonds has traded since.</summary>
internal sealed record Restart(int Year, string NewId, DateOnly Date, IReadOnlyList<StartSpread> Spreads, bool HasTraded);

internal sealed record StartSpread(string Id, double SpreadBp);
