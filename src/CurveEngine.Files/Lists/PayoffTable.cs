using CurveEngine.Bootstrapping;
using CurveEngine.Dates;
using CurveEngine.Files.Cells;

namespace CurveEngine.Files;

/// <summary>A date or a state. A header that is a tenor or a plain number gives <paramref name="Years"/>.</summary>
internal sealed record PayoffColumn(string Label, DateOnly? Date, double? Years);

/// <summary>
/// One security: its dirty price or sides, which may have any sign, the most that can be traded, and its payoffs.
/// </summary>
internal sealed record PayoffRow(
    string Id, double? Price, double? Bid, double? Ask, double? Size, IReadOnlyList<double> Payoffs, int Line);

/// <summary>What a payoff matrix file holds.</summary>
internal sealed record PayoffTable(
    string Name,
    IReadOnlyList<PayoffColumn> Columns,
    IReadOnlyList<PayoffRow> Rows,
    IReadOnlyList<RejectedRow> Rejected,
    IReadOnlyList<string> Warnings)
{
    public bool HasTimes => Columns.Any(column => column.Date is not null || column.Years is not null);

    /// <summary>The matrix. Named states are a year apart unless a period is given; only dates ask for settlement.</summary>
    public PayoffMatrix ToMatrix(double? periodYears, Func<DateOnly> settlement)
    {
        // One name among times is a stray column, such as a yield, and must not pass for a payoff.
        static string Kind(PayoffColumn column) => column.Date is not null ? "date" : column.Years is not null ? "time" : "name";
        if (Columns.FirstOrDefault(column => Kind(column) != Kind(Columns[0])) is { } odd)
        {
            throw new InputException($"{Name}: payoff column {CellText.Show(odd.Label)} is a {Kind(odd)}, "
                + $"but {CellText.Show(Columns[0].Label)} is a {Kind(Columns[0])}; all must be of one kind");
        }

        IReadOnlyList<double>[] rows = [.. Rows.Select(row => row.Payoffs)];
        string[] ids = [.. Rows.Select(row => row.Id)];
        if (Columns[0].Date is not { } first)
        {
            return periodYears is null && HasTimes
                ? new(rows, [.. Columns.Select(column => column.Years.GetValueOrDefault())], ids)
                : PayoffMatrix.Periodic(rows, periodYears ?? 1, ids);
        }

        if (periodYears is not null)
            throw new InputException($"{Name}: the payoff columns are dates, so they take no period");
        var settle = settlement();
        PaymentTime[] times =
            [.. Columns.Select(column => new PaymentTime(settle.YearsUntil(column.Date.GetValueOrDefault()), column.Date))];
        return first > settle
            ? new(rows, times, ids, settle)
            : throw new InputException($"{Name}: payment date {first:O} is not after settlement {settle:O}");
    }
}
