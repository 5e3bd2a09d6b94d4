using CurveEngine.Rates;

namespace CurveEngine.Bootstrapping;

/// <summary>The price today of 1 paid at one time.</summary>
/// <param name="Time">When it is paid.</param>
/// <param name="DiscountFactor">Its price.</param>
public readonly record struct StatePrice(PaymentTime Time, double DiscountFactor)
{
    /// <summary>The return over the whole term, not annualised.</summary>
    public double ReturnPct => 100 * ((1 / DiscountFactor) - 1);

    /// <summary>The yearly zero rate.</summary>
    public InterestRate ZeroRate(Compounding compounding) =>
        InterestRate.FromGrowth(1 / Require.Positive(DiscountFactor, $"discount factor at {Time}"), Time.Years, compounding);
}
