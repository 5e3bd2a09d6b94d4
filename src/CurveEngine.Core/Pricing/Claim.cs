using System.Runtime.InteropServices;

namespace CurveEngine.Pricing;

/// <summary>
/// The one shape that every price is built from: <c>amount x D(pay) x P(from) / P(to)</c>, where D is the discounting curve and P
/// the projecting one. Times are day numbers, and an absent one contributes a factor of 1.
/// </summary>
internal readonly record struct Claim(double Amount, double? PayDay = null, double? FromDay = null, double? ToDay = null)
{
    /// <summary>A known amount, paid on a date.</summary>
    public static Claim Paid(double amount, DateOnly date) => new(amount, date.DayNumber);

    /// <summary>The amount times what 1 grows to between the dates, paid on a date or else not discounted.</summary>
    public static Claim Growth(double amount, DateOnly from, DateOnly to, DateOnly? paid = null) =>
        new(amount, paid?.DayNumber, from.DayNumber, to.DayNumber);

    public Claim Times(double factor) => this with { Amount = Amount * factor };

    /// <summary>The same claim where one curve both discounts and projects, so that a floating leg's periods cancel.</summary>
    public Claim OnOneCurve() => PayDay is not null && PayDay == ToDay ? new Claim(Amount, FromDay) : this;

    /// <summary>Adds up the claims that differ in amount alone, and drops those that cancel.</summary>
    public static Claim[] Net(IEnumerable<Claim> claims)
    {
        var amounts = new Dictionary<Claim, double>(claims.TryGetNonEnumeratedCount(out var count) ? count : 0);
        foreach (var claim in claims)
            CollectionsMarshal.GetValueRefOrAddDefault(amounts, claim with { Amount = 0 }, out _) += claim.Amount;
        return [.. amounts.Where(pair => pair.Value != 0).Select(pair => pair.Key with { Amount = pair.Value })];
    }
}
