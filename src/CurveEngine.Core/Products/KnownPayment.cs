using CurveEngine.Instruments;

namespace CurveEngine.Pricing;

/// <summary>One payment on its maturity date.</summary>
internal static class KnownPayment
{
    public static UnitClaims Hold(Instrument terms, HoldingDay holding)
    {
        var date = holding.ValuationDate;
        var paid = terms.RequireMaturity().From(date);
        return paid >= date
            ? new(terms with { Maturity = paid }, paid, [Claim.Paid(1, paid)])
            : throw new InputException($"paid on {paid:O}, before the valuation date {date:O}");
    }
}
