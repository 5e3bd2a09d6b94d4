using CurveEngine.Curves;

namespace CurveEngine.Pricing;

/// <summary>One sum of claims over another: a dirty price, a fair rate, or a value on a date.</summary>
internal sealed record ClaimRatio(IReadOnlyList<Claim> Numerator, IReadOnlyList<Claim> Denominator)
{
    /// <summary>The value of discounted claims, as of a date.</summary>
    public static ClaimRatio ValueOn(DateOnly date, IReadOnlyList<Claim> claims) => new(claims, [Claim.Paid(1, date)]);

    /// <summary>The latest day that it reads the projecting curve on, which may be the discounting one too.</summary>
    public double LastDay(bool discountsToo) => Numerator.Concat(Denominator).Max(claim =>
        Math.Max(discountsToo ? claim.PayDay ?? 0 : 0, Math.Max(claim.FromDay ?? 0, claim.ToDay ?? 0)));

    public static double Sum(IEnumerable<Claim> claims, DiscountCurve projecting, DiscountCurve discounting) =>
        claims.Sum(claim => claim.Amount * Math.Exp(
            discounting.LogDiscountOnDay(claim.PayDay) + projecting.LogDiscountOnDay(claim.FromDay)
            - projecting.LogDiscountOnDay(claim.ToDay)));

    /// <summary>Evaluates it once. <see cref="ClaimTable"/> does the same quickly, again and again.</summary>
    public double On(DiscountCurve projecting, DiscountCurve discounting) =>
        Sum(Numerator, projecting, discounting) / Sum(Denominator, projecting, discounting);
}
