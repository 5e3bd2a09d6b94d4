using CurveEngine.Bonds;

namespace CurveEngine.GSec;

/// <summary>What the least size of a quote applies to.</summary>
internal enum MotSize
{
    EachSide,
    Total,
}

/// <summary>Which passing bond a tenor that is not mandatory takes.</summary>
internal enum OtherTenors
{
    MostTrades,
    NodalFirst,
}

/// <summary>The bills that the curve is fitted to.</summary>
internal enum BillChoice
{
    Cutoff91,
    Shortest,
    All,
}

internal enum LastPeriodYield
{
    Compound,
    MoneyMarket,
}

internal enum ModelYield
{
    FromPrice,
    Par,
}

/// <summary>Which trades close a bond that is not a curve input.</summary>
internal enum SubstituteTrades
{
    All,
    Filtered,
}

/// <summary>Every threshold and choice of the daily valuation. All limits are inclusive; amounts are in crore.</summary>
internal sealed record GsecSettings
{
    /// <summary>An hour before the market opens. An earlier time is an afternoon with no PM, or of another zone.</summary>
    public static TimeOnly EarliestTime { get; } = new(8, 0);

    public IReadOnlyList<int> MandatoryTenors { get; init; } = [1, 2, 3, 4, 5, 6, 7, 10];

    public LastPeriodYield LastPeriodYield { get; init; }

    /// <summary>A month's trading that qualifies a bond as a nodal point.</summary>
    public Turnover NodalMinimum { get; init; } = new(50, 500);

    /// <summary>Whether a bond that is not yet nodal needs <see cref="NodalEntry"/> instead.</summary>
    public bool UsesPre2016Rules { get; init; }

    public Turnover NodalEntry { get; init; } = new(100, 1000);

    /// <summary>How many monthly ratios the filter averages.</summary>
    public int RatioMonths { get; init; } = 3;

    public int? FilterTrades { get; init; }

    public double? FilterVolumeCrore { get; init; }

    public IReadOnlyList<TimeOnly> MotTimes { get; init; } = [new(12, 0), new(14, 0), new(16, 0)];

    public double MotAmountCrore { get; init; } = 10;

    public double MotSpreadBp { get; init; } = 10;

    public MotSize MotSize { get; init; }

    public IReadOnlyList<TimeOnly> IibMotTimes { get; init; } = [new(12, 0), new(16, 0)];

    public double IibMotAmountCrore { get; init; } = 5;

    public OtherTenors OtherTenors { get; init; }

    /// <summary>From this tenor on, a proxy follows the nodal point before it.</summary>
    public int LongTenor { get; init; } = 30;

    public BillChoice Bills { get; init; }

    /// <summary>The term of the auction whose cut-off is used.</summary>
    public int CutoffDays { get; init; } = 91;

    public SplineSettings Spline { get; init; } = new();

    public ModelYield ModelYield { get; init; }

    public DayOfWeek FactorDay { get; init; } = DayOfWeek.Tuesday;

    public int FactorWindowDays { get; init; } = 28;

    public int OwnFactorDays { get; init; } = 5;

    public bool FloorsFactor { get; init; } = true;

    /// <summary>How long a restart lasts at least.</summary>
    public int RestartDays { get; init; } = 28;

    /// <summary>How many working days old a trade may be to give a starting spread.</summary>
    public int RestartLookbackDays { get; init; } = 2;

    public SubstituteTrades SubstituteTrades { get; init; }

    /// <summary>The published curve's last point.</summary>
    public int MaxTenor { get; init; } = 50;

    public YieldConvention YieldConvention =>
        LastPeriodYield == LastPeriodYield.MoneyMarket ? YieldConvention.Final365 : YieldConvention.Compounded;

    public Turnover ToQualify(bool isNodal) => UsesPre2016Rules && !isNodal ? NodalEntry : NodalMinimum;

    public void Validate()
    {
        Spline.Validate();
        (double Value, string Name)[] limits =
        [
            (NodalMinimum.VolumeCrore, "nodal-min-volume"), (NodalEntry.VolumeCrore, "nodal-entry-volume"),
            (FilterVolumeCrore ?? 0, "filter-volume"), (MotAmountCrore, "mot-amount"), (MotSpreadBp, "mot-spread"),
            (IibMotAmountCrore, "iib-mot-amount"),
        ];
        foreach (var (value, name) in limits)
            Require.NotNegative(value, name);
        Require.Positive(Math.Min(MotTimes.Count, IibMotTimes.Count), "the number of mot-times");
    }
}
