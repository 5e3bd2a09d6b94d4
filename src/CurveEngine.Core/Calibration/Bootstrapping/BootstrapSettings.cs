using CurveEngine.Calibration;
using CurveEngine.Curves;
using CurveEngine.Markets;

namespace CurveEngine.Bootstrapping;

/// <summary>What a bootstrap does where instruments cover the same days.</summary>
public enum OverlapRule
{
    /// <summary>Leaves out what ends inside the strip of futures, or within 30 days after it.</summary>
    FuturesFirst,

    /// <summary>Leaves out the futures that end after the first swap, or within 30 days before it.</summary>
    SwapsFirst,

    /// <summary>Keeps the nodes of <see cref="FuturesFirst"/>, and fits them to every quote.</summary>
    LeastSquares,
}

/// <summary>Settings of <see cref="CurveMethod.Bootstrap"/>.</summary>
public sealed record BootstrapSettings
{
    /// <summary>How the curve runs between its nodes.</summary>
    public Interpolation Interpolation { get; init; }

    /// <summary>What to do where instruments cover the same days.</summary>
    public OverlapRule Overlap { get; init; }

    /// <summary>The days on which the central bank's decisions take effect. Forwards are flat between them.</summary>
    public IReadOnlyList<DateOnly> Meetings { get; init; } = [];

    /// <summary>By year: the extra overnight rate from its last business day to the next year's first.</summary>
    public IReadOnlyDictionary<int, double> TurnsBp { get; init; } = new Dictionary<int, double>();

    /// <summary>Interpolates par yields linearly onto every coupon date first, and bootstraps those.</summary>
    public bool InterpolateParRates { get; init; }

    internal void Validate(CurveMethod method)
    {
        Require.Defined(Interpolation, "interpolation");
        Require.Defined(Overlap, "overlap rule");
        var given = Interpolation != default ? "an interpolation" : Overlap != default ? "an overlap rule"
            : Meetings.Count > 0 ? "a list of meetings" : InterpolateParRates ? "interpolating par rates" : null;
        if (given is not null && method != CurveMethod.Bootstrap)
            throw new InputException($"{given} applies to method bootstrap, not {Names.Of(method)}");
        if (Meetings.Count > 0 && Interpolation != Interpolation.LogLinear)
        {
            throw new InputException(
                $"flat forwards between meetings need log-linear interpolation, not {Names.Of(Interpolation)}");
        }

        if (InterpolateParRates && Overlap == OverlapRule.LeastSquares)
            throw new InputException("interpolated par rates are bootstrapped exactly, not by least squares");
    }

    /// <summary>The turns that are not over by the curve's date.</summary>
    internal TurnPeriod[] Turns(Market market, DateOnly curveDate) =>
    [
        .. from turn in TurnsBp
           orderby turn.Key
           let yearEnd = new DateOnly((int)Require.Within(turn.Key, 1900, 2199, "the year of a turn"), 12, 31)
           let end = market.FixingCalendar.Following(yearEnd.AddDays(1))
           where end > curveDate
           let spreadBp = Require.Within(turn.Value, -1e4, 1e4, "a turn in bp")
           select new TurnPeriod(market.FixingCalendar.Preceding(yearEnd), end, spreadBp, market.RateDayCount),
    ];
}
