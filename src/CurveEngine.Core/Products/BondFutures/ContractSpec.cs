namespace CurveEngine.BondFutures;

/// <summary>The terms of one root. A root whose grade has changed has one row for each period.</summary>
/// <param name="Root">The exchange's electronic code.</param>
/// <param name="Aliases">Its clearing and vendor codes.</param>
/// <param name="Face">Dollars of face delivered per contract.</param>
/// <param name="Tick32nds">The smallest price step.</param>
/// <param name="Grade">What may be delivered.</param>
internal sealed record ContractSpec(string Root, string[] Aliases, double Face, double Tick32nds, DeliverableGrade Grade)
{
    private static readonly DateOnly SixPercentFrom = new(2000, 3, 1);

    // The rows of one root run from the newest to the oldest.
    private static readonly ContractSpec[] All =
    [
        new("ZT", ["TU"], 200_000, 0.125, new(Term(5, 3), Term(1, 9), LifeCap.FromMonthEnd(Term(2)))) { IsShortDated = true },
        .. History(
            new("Z3N", ["3YR"], 200_000, 0.125, new(Term(7), Term(2, 9), LifeCap.FromMonthEnd(Term(3)))) { IsShortDated = true },
            (new(2020, 9, 1), new(Term(5, 3), Term(2, 9), LifeCap.FromMonthEnd(Term(3))))),
        .. History(
            new("ZF", ["FV"], 100_000, 0.25, new(Term(5, 3), Term(4, 2), null)) { IsShortDated = true },
            (SixPercentFrom, new(Term(5, 3), Term(4, 3), null) { NewestCount = 4 })),
        .. History(
            new("ZN", ["TY"], 100_000, 0.5, new(Term(10), Term(6, 6), LifeCap.Under(Term(8)))),
            (new(2023, 9, 1), new(Term(10), Term(6, 6), LifeCap.AtMost(Term(10))))),
        new("TN", ["UXY"], 100_000, 0.5, new(Term(10), Term(9, 5), LifeCap.AtMost(Term(10)))),
        new("TWE", [], 100_000, 1, new(null, Term(19, 2), LifeCap.Under(Term(19, 11)))),
        .. History(
            new("ZB", ["US"], 100_000, 1, new(null, Term(15), LifeCap.Under(Term(25)))),
            (new(2011, 3, 1), new(null, Term(15), null))),
        new("UB", ["UL", "WN"], 100_000, 1, new(null, Term(25), null)),
    ];

    public static string KnownRoots => string.Join(", ", All.SelectMany(spec => spec.Aliases.Prepend(spec.Root)).Distinct());

    /// <summary>Trades to the month's end, delivers into the next, and rounds life to months, not quarters.</summary>
    public bool IsShortDated { get; private init; }

    private DateOnly FirstMonth { get; init; }

    /// <summary>The terms for that delivery month, or null if the root is not a Treasury future's.</summary>
    public static ContractSpec? Find(string root, DateOnly deliveryMonth) =>
        All.FirstOrDefault(spec => (spec.Root == root || spec.Aliases.Contains(root)) && spec.FirstMonth <= deliveryMonth);

    public static double StandardYieldPct(DateOnly deliveryMonth) => deliveryMonth < SixPercentFrom ? 8 : 6;

    private static int Term(int years, int months = 0) => (12 * years) + months;

    private static ContractSpec[] History(ContractSpec current, (DateOnly Before, DeliverableGrade Grade) earlier) =>
        [current with { FirstMonth = earlier.Before }, current with { Grade = earlier.Grade }];
}
