using CurveEngine.Dates;
using CurveEngine.Pricing;

namespace CurveEngine.MoneyMarket;

/// <summary>The part of a SOFR contract's period that fixings have settled, and what a price says of the rest.</summary>
internal sealed class RunningPeriod
{
    private readonly FuturesContract _contract;

    // Interest on 1 over the known days: compounded for a three-month contract, and summed for a one-month one.
    private readonly double _interest;

    public RunningPeriod(FuturesContract contract, PricingDay day)
    {
        if (contract.Kind.FinalDecimals is null)
            throw new InputException($"{contract} does not settle on overnight fixings");
        (_contract, KnownUntil) = (contract, FloatingPeriod.FirstUnfixed(contract.Start, contract.End, day));
        _interest = KnownDays == 0 ? 0 : contract.Kind.Interest(contract.Start, KnownUntil, day).Sum(claim => claim.Amount);
    }

    /// <summary>The first day that no fixing covers.</summary>
    public DateOnly KnownUntil { get; }

    public int KnownDays => _contract.Start.DaysUntil(KnownUntil);

    public int DaysLeft => KnownUntil.DaysUntil(_contract.End);

    /// <summary>The contract's kind of rate over the known days; NaN if there are none.</summary>
    public double KnownRatePct => 36_000 * _interest / KnownDays;

    /// <summary>Null until every day is known. In decimals, since an average of rates can lie exactly half way.</summary>
    public double? FinalPrice => DaysLeft > 0 ? null : (double)(100 - Math.Round(
        Math.Round((decimal)KnownRatePct, 10), _contract.Kind.FinalDecimals ?? 0, MidpointRounding.AwayFromZero));

    /// <summary>The same kind of rate over the days left, at which the contract settles on that price.</summary>
    public double? RateLeftPct(double price)
    {
        var rest = (FuturesContract.RatePctOf(price) * (KnownDays + DaysLeft) / 36_000) - _interest;
        var grown = _contract.Kind == RateFutureKind.OneMonthSofr ? 1 : 1 + _interest;
        return DaysLeft == 0 ? null : 36_000 * rest / grown / DaysLeft;
    }
}
