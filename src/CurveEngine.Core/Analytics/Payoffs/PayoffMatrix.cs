using CurveEngine.Bonds;
using CurveEngine.Dates;
using CurveEngine.Instruments;

namespace CurveEngine.Bootstrapping;

/// <summary>What one unit of each bond pays: a row for each bond and a column for each payment time. Immutable.</summary>
public sealed class PayoffMatrix
{
    private readonly double[][] _rows;
    private readonly Lazy<RowSpace> _space;

    /// <summary>A matrix with its payment times.</summary>
    /// <param name="rows">Each bond's cash flows.</param>
    /// <param name="years">The time of each column, increasing.</param>
    /// <param name="ids">The bonds' names; by default their row numbers, from 1.</param>
    public PayoffMatrix(IReadOnlyList<IReadOnlyList<double>> rows, IReadOnlyList<double> years, IReadOnlyList<string>? ids = null)
        : this(rows, [.. years.Select(time => new PaymentTime(time))], ids, settle: null)
    {
    }

    internal PayoffMatrix(
        IReadOnlyList<IReadOnlyList<double>> rows, PaymentTime[] times, IReadOnlyList<string>? ids, DateOnly? settle)
    {
        if (rows.Count == 0 || times.Length == 0)
            throw new InputException($"the market is empty: {rows.Count} bonds and {times.Length} payment dates");
        _rows = [.. rows.Select(row => row.ToArray())];
        Ids = [.. ids ?? Enumerable.Range(1, rows.Count).Select(number => $"{number}")];
        (Times, Settle) = ([.. times], settle);
        _space = new(() => new RowSpace(_rows));
        Validate();
    }

    /// <summary>The bonds' names, one for each row.</summary>
    public IReadOnlyList<string> Ids { get; }

    /// <summary>The payment times, one for each column.</summary>
    public IReadOnlyList<PaymentTime> Times { get; }

    /// <summary>The day from which times count, if the matrix was built from dated bonds.</summary>
    public DateOnly? Settle { get; }

    /// <summary>The number of singular values that are at least 1e-10 of the largest.</summary>
    public int Rank => Space.Rank;

    /// <summary>Whether the bonds can make any cash flows on these dates.</summary>
    public bool IsComplete => Rank == Times.Count;

    internal RowSpace Space => _space.Value;

    /// <summary>What one unit of a bond pays at one time.</summary>
    public double this[int bond, int column] => _rows[bond][column];

    /// <summary>A matrix whose columns are one period apart, the first one period from today.</summary>
    public static PayoffMatrix Periodic(
        IReadOnlyList<IReadOnlyList<double>> rows, double periodYears, IReadOnlyList<string>? ids = null)
    {
        Require.Positive(periodYears, "period");
        return new(rows, [.. Enumerable.Range(1, rows.Count == 0 ? 0 : rows[0].Count).Select(count => count * periodYears)], ids);
    }

    /// <summary>The cash flows of bonds that settle on one day, per 100 of face.</summary>
    public static PayoffMatrix Of(IReadOnlyList<SettledBond> bonds)
    {
        if (bonds.FirstOrDefault(bond => bond.Settle != bonds[0].Settle) is { } stray)
        {
            throw new InputException(
                $"bond {stray.Terms.Id} settles on {stray.Settle:O}, but bond {bonds[0].Terms.Id} on {bonds[0].Settle:O}");
        }

        var settle = bonds.Count == 0 ? default : bonds[0].Settle;
        return Dated([.. bonds.Select(bond => bond.CashFlows)], [.. bonds.Select(bond => bond.Terms.Id)], settle, []);
    }

    /// <summary>The times at which no portfolio pays alone, so that prices do not fix the discount factor.</summary>
    public IReadOnlyList<PaymentTime> UnfixedTimes() =>
        IsComplete ? [] : [.. Times.Where((_, column) => Space.Combination(UnitPayment(column)) is null)];

    /// <summary>Dated cash flows as one amount for each column.</summary>
    public IReadOnlyList<double> AmountsOf(IEnumerable<CashFlow> flows) => Spread(flows, ColumnsOf(Times));

    internal PayoffMatrix WithDates(IEnumerable<DateOnly> dates)
    {
        var settle = Settle ?? throw new InputException("the payoff matrix has times in years, so it takes no dates");
        CashFlow[] FlowsOf(double[] row) =>
            [.. Times.Zip(row, (time, amount) => new CashFlow(time.Date.GetValueOrDefault(), amount))];
        return Dated([.. _rows.Select(FlowsOf)], Ids, settle, dates);
    }

    internal ReadOnlySpan<double> Row(int bond) => _rows[bond];

    internal double[] UnitPayment(int column)
    {
        var amounts = new double[Times.Count];
        amounts[column] = 1;
        return amounts;
    }

    /// <summary>Checks a list that must hold one finite amount for each column.</summary>
    internal double[] RequireAmounts(IReadOnlyList<double> amounts, string owner)
    {
        if (amounts.Count != Times.Count)
            throw new InputException($"{owner} has {amounts.Count} cash flows, but there are {Times.Count} payment dates");
        for (var column = 0; column < amounts.Count; column++)
        {
            if (!double.IsFinite(amounts[column]))
                throw new InputException($"{owner}: cash flow {amounts[column]} at {Times[column]} is not a finite number");
        }

        return [.. amounts];
    }

    internal void RequireOneForEachBond(int count, string items)
    {
        if (count != _rows.Length)
            throw new InputException($"there are {_rows.Length} bonds, but {count} {items}");
    }

    private static PayoffMatrix Dated(
        IReadOnlyList<CashFlow>[] flows, IReadOnlyList<string> ids, DateOnly settle, IEnumerable<DateOnly> moreDates)
    {
        var dates = flows.SelectMany(row => row).Select(flow => flow.Date).Union(moreDates).Order().ToList();
        if (dates.Count > 0 && dates[0] <= settle)
            throw new InputException($"payment date {dates[0]:O} is not after settlement {settle:O}");
        PaymentTime[] times = [.. dates.Select(date => new PaymentTime(settle.YearsUntil(date), date))];
        var columns = ColumnsOf(times);
        return new([.. flows.Select(row => Spread(row, columns))], times, ids, settle);
    }

    private static Dictionary<DateOnly, int> ColumnsOf(IEnumerable<PaymentTime> times) => times.Index()
        .Where(time => time.Item.Date is not null).ToDictionary(time => time.Item.Date.GetValueOrDefault(), time => time.Index);

    private static double[] Spread(IEnumerable<CashFlow> flows, Dictionary<DateOnly, int> columns)
    {
        var amounts = new double[columns.Count];
        foreach (var (date, amount) in flows)
        {
            if (!columns.TryGetValue(date, out var column))
                throw new InputException($"{date:O} is not one of the market's payment dates");
            amounts[column] += amount;
        }

        return amounts;
    }

    private void Validate()
    {
        RequireOneForEachBond(Ids.Count, "ids");
        if (Ids.CountBy(id => id).FirstOrDefault(id => id.Value > 1).Key is { } repeated)
            throw new InputException($"id {repeated} names more than one bond");
        for (var column = 0; column < Times.Count; column++)
        {
            Require.Positive(Times[column].Years, "payment time");
            if (column > 0 && Times[column].Years <= Times[column - 1].Years)
                throw new InputException($"payment times must increase, but {Times[column]} follows {Times[column - 1]}");
        }

        foreach (var (id, row) in Ids.Zip(_rows))
            RequireAmounts(row, $"bond {id}");
    }
}
