using CurveEngine.BondFutures;
using CurveEngine.Bonds;
using CurveEngine.Calibration;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using CurveEngine.MoneyMarket;
using CurveEngine.Pricing;

namespace CurveEngine.Risk;

/// <summary>What a position's agreed level is.</summary>
internal enum StrikeKind
{
    None,

    /// <summary>A fixed rate, as a decimal.</summary>
    Rate,

    /// <summary>A futures price, in points.</summary>
    Price,
}

/// <summary>
/// One unit of an instrument on a valuation date. It is worth <see cref="Owned"/>, plus its strike times
/// <see cref="PerStrike"/>, plus the cheapest of any <see cref="Deliverables"/>.
/// </summary>
/// <param name="Pinned">Terms that name this same instrument on any later day.</param>
/// <param name="End">The day of the last payment or trade.</param>
/// <param name="Owned">The claims that do not depend on the strike.</param>
internal sealed record UnitClaims(Instrument Pinned, DateOnly End, Claim[] Owned)
{
    private const int FloaterResetsPerYear = 4;

    public StrikeKind Strike { get; private init; }

    public Claim[] PerStrike { get; private init; } = [];

    /// <summary>What it costs when it is struck at the fair level: a loan's principal, and nothing for a swap.</summary>
    public Claim[] Principal { get; private init; } = [];

    /// <summary>Each bond that the short may deliver, as the contract's value on the delivery day, <see cref="End"/>.</summary>
    public IReadOnlyList<(string Id, Claim[] Claims)> Deliverables { get; private init; } = [];

    /// <summary>A bond's accrued interest.</summary>
    public double Accrued { get; private init; }

    /// <summary>The curve that discounts its value; null for a future, whose gain is paid daily.</summary>
    public CurveKey? Discounting => Owned.FirstOrDefault().Pay.Curve;

    /// <summary>Whether it began so long ago that no curve can say what its rate was.</summary>
    public bool NeedsGivenStrike { get; private init; }

    public IReadOnlyList<string> Warnings { get; private init; } = [];

    /// <summary>The one place where each type of position is registered. Throws an <see cref="InputException"/>.</summary>
    public static UnitClaims Of(Instrument terms, ResolvedCurve curve, DateOnly date) => terms.Validated().Type switch
    {
        InstrumentType.CashFlow => OfCashFlow(terms, date),
        InstrumentType.Frn => OfFloater(terms, curve.Day, date),
        InstrumentType.Future when TreasuryFuture.IsCode(terms.Id) => OfBondFuture(terms, curve),
        InstrumentType.Future => OfRateFuture(RateFuture.Of(terms, curve.Day)),
        _ when terms.IsQuotedAsRate || ParBond.IsWhenIssued(terms, curve.Day) => OfRate(terms, curve, date),
        _ => OfSecurity(terms, curve.Day, date),
    };

    private static UnitClaims OfCashFlow(Instrument terms, DateOnly date)
    {
        var paid = terms.RequireMaturity().From(date);
        return paid >= date
            ? new(terms with { Maturity = paid }, paid, [Claim.Paid(1, paid)])
            : throw new InputException($"paid on {paid:O}, before the valuation date {date:O}");
    }

    // A quote's own settlement date fixes a tenor, but the holder has every payment after the valuation date.
    private static Instrument Dated(Instrument terms, PricingDay day) => terms with
    {
        Maturity = terms.RequireMaturity().From(SettledBond.SettlementOf(terms, day.Market, day.Spot)),
        Settle = null,
    };

    private static UnitClaims OfSecurity(Instrument terms, PricingDay day, DateOnly date)
    {
        var pinned = Dated(terms, day);
        var bond = new SettledBond(pinned, day.Market, SettledBond.SettlementOf(pinned, day.Market, date));
        return new(pinned, bond.Maturity, [.. bond.CashFlows.Select(flow => Claim.Paid(flow.Amount / 100, flow.Date))])
        {
            Accrued = bond.Accrued / 100,
        };
    }

    // Later coupons and the principal are worth 100 on the next reset, apart from the margin.
    private static UnitClaims OfFloater(Instrument terms, PricingDay day, DateOnly date)
    {
        if (!terms.IsPlain)
            throw new InputException($"{(terms.IsInflationLinked ? "inflation-linked" : "callable")}, so it is no plain floater");

        var (pinned, frequency) = (Dated(terms, day), terms.Frequency ?? FloaterResetsPerYear);
        var (maturity, settle) = (pinned.RequireMaturity().From(date), SettledBond.SettlementOf(pinned, day.Market, date));
        var schedule = CouponSchedule.OfFloater(pinned, maturity, frequency, day.Market, settle);
        if (terms.CouponPct is null && schedule.AccruedShare != 0)
            throw new InputException("coupon, the rate fixed for the current period, is missing");

        var (margin, coupon) = ((terms.MarginBp ?? 0) / 10_000 / frequency, terms.CouponPct / 100 / frequency);
        var reset = Math.Max(0, schedule.AccruedShare < 0 ? 0 : Array.FindIndex(schedule.CouponShares, share => share != 0));
        var coupons = schedule.Dates.Select((paid, k) =>
            Claim.Paid(schedule.CouponShares[k] * (k == reset ? coupon ?? margin : margin), paid));
        DateOnly[] resets = coupon is null ? [settle, .. schedule.Dates[reset..]] : schedule.Dates[reset..];
        var floating = resets.Zip(resets[1..]).SelectMany(period => new[]
        {
            Claim.Growth(1, CurveKey.Own, period.First, period.Second, CurveKey.Own.On(period.Second)),
            Claim.Paid(-1, period.Second),
        });
        return new(pinned, maturity, [.. coupons, .. floating, Claim.Paid(1, maturity)])
        {
            Accrued = schedule.AccruedShare * (coupon ?? 0),
        };
    }

    private static UnitClaims OfRate(Instrument terms, ResolvedCurve curve, DateOnly date)
    {
        var instrument = curve.Day.Resolve(terms);

        // A curve's swap leaves out what is paid up to the curve's date, which an earlier valuation date still counts.
        var earlier = instrument is Swap && instrument.Start < date && date < curve.Date
            ? (curve.Day with { Day = TradingDay.Traded(curve.Day.TradeDate, date) })
                .Resolve(terms with { Settle = terms.Settle ?? curve.Day.Spot })
            : null;
        Claim[] Held(double strike) =>
        [
            .. (earlier?.Holding(strike).Where(claim => claim.PayDay <= curve.Date.DayNumber) ?? [])
                .Concat(instrument.Holding(strike)).Where(claim => claim.PayDay > date.DayNumber),
        ];
        var (owned, isBond) = (Held(0), instrument is ParBond);
        if (owned.Length == 0)
            throw new InputException($"ends on {instrument.Maturity:O}, on or before the valuation date {date:O}");

        var pinned = isBond
            ? terms with { Type = InstrumentType.Par, Start = instrument.Start, Maturity = instrument.Maturity }
            : terms with { Settle = terms.Settle ?? curve.Day.Spot };
        var isPaidFor = isBond || (terms.Type == InstrumentType.Deposit && !owned.Any(claim => claim.Amount < 0));
        var end = terms.Type == InstrumentType.Fra
            ? instrument.Start
            : DateOnly.FromDayNumber((int)owned.Max(claim => claim.PayDay ?? 0));
        return new(pinned, end, owned)
        {
            Strike = StrikeKind.Rate,
            PerStrike = Less(Held(1), owned),
            Principal = isPaidFor ? [Claim.Paid(1, instrument.Start)] : [],
            NeedsGivenStrike = isPaidFor && instrument.Start < curve.Date,
        };
    }

    private static UnitClaims OfRateFuture(RateFuture future) =>
        new(future.Terms with { Id = future.Code }, future.LastTradingDay, [.. future.Holding(1)])
        {
            Strike = StrikeKind.Price,
            PerStrike = [new Claim(-100 * future.Conventions.ValuePerBp)],
        };

    private static UnitClaims OfBondFuture(Instrument terms, ResolvedCurve curve)
    {
        var basket = new DeliveryBasket(terms.Id, curve.Terms, curve.Day.Market, curve.Day.Day);
        var (contract, delivery) = (basket.Contract, basket.DeliveryDate);
        if (basket.TradeDate > delivery)
            throw new InputException($"expired on {delivery:O}");

        Claim[] Converted(Deliverable bond) =>
        [
            .. bond.Delivered.CashFlows.Append(new CashFlow(delivery, -bond.Delivered.Accrued))
                .Select(flow => Claim.Paid(flow.Amount / bond.ConversionFactor * contract.Face / 100, flow.Date)),
        ];
        return new(terms with { Id = contract.Code }, delivery, [])
        {
            Strike = StrikeKind.Price,
            PerStrike = [new Claim(-contract.Face / 100)],
            Deliverables = [.. basket.Deliverables.Select(bond => (bond.Id, Converted(bond)))],
            Warnings = basket.Warnings,
        };
    }

    private static Claim[] Less(Claim[] claims, Claim[] others) =>
        [.. claims.Zip(others, (claim, other) => claim with { Amount = claim.Amount - other.Amount }).Where(c => c.Amount != 0)];
}
