using CurveEngine.Bonds;
using CurveEngine.Markets;

namespace CurveEngine.Files;

/// <summary>A file's own accrued interest is the only sign of an odd first coupon, or of another settlement date.</summary>
internal static class AccruedCheck
{
    private const double TolerancePer100 = 0.001;

    /// <summary>One warning for all the rows whose accrued interest is not ours; none if all agree.</summary>
    /// <param name="fileName">For the message.</param>
    /// <param name="rows">The rows that are used.</param>
    /// <param name="market">Their market.</param>
    /// <param name="settleOf">A row's settlement date, unless its terms give one.</param>
    public static string[] Warnings(string fileName, IEnumerable<QuoteRow> rows, Market market, Func<QuoteRow, DateOnly> settleOf)
    {
        QuoteRow[] stated = [.. rows.Where(row => row is { Accrued: not null, Instrument.IsCouponBond: true })];

        // More than a year's coupon is a sum of money, and not a figure per 100.
        if (2 * stated.Count(row => row.Accrued > row.Instrument.CouponPct) > stated.Length)
            return [];
        var differing = (from row in stated
                         let own = Accrued(row, market, settleOf)
                         where Math.Abs((own - row.Accrued) ?? 0) > TolerancePer100
                         select (Row: row, Own: own)).ToArray();
        return differing is not [var (first, ours), ..] ? [] :
        [
            FormattableString.Invariant(
                $"{fileName}: the file's accrued interest differs from ours in {differing.Length} of {stated.Length} rows, ")
            + FormattableString.Invariant(
                $"first on line {first.Line} ({first.Instrument.Id}): {first.Accrued:F6} against {ours:F6}; ")
            + "give dated and first_coupon for an odd first coupon, or --settle for another settlement date",
        ];
    }

    private static double? Accrued(QuoteRow row, Market market, Func<QuoteRow, DateOnly> settleOf)
    {
        try
        {
            var settle = SettledBond.SettlementOf(row.Instrument, market, settleOf(row));
            return new SettledBond(row.Instrument, market, settle).Accrued;
        }
        catch (InputException)
        {
            // Pricing the row reports it.
            return null;
        }
    }
}
