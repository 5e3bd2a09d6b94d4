using System.Collections.ObjectModel;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.BondFutures;

/// <summary>
/// The bonds that can be delivered into one contract, resolved for one trading day so that <c>Evaluate</c> builds no
/// schedule. Immutable, and safe to share across threads.
/// </summary>
public sealed class DeliveryBasket
{
    private const int ReasonsInError = 3;

    /// <summary>Picks the deliverable bonds. An empty basket is an <see cref="InputException"/>.</summary>
    /// <param name="contract">The contract's code, such as <c>ZFM5</c> or <c>FVM5</c>.</param>
    /// <param name="candidates">Any instruments. Those that are not deliverable go to <see cref="Excluded"/>.</param>
    /// <param name="market">The US Treasury market.</param>
    /// <param name="day">The day of the prices.</param>
    /// <param name="asGiven">Takes every fixed-coupon note and bond, whatever the limits on term and remaining life.</param>
    /// <param name="deliveryDate">The day that carry runs to, if not the last delivery day.</param>
    public DeliveryBasket(
        string contract,
        IEnumerable<Instrument> candidates,
        Market market,
        TradingDay day,
        bool asGiven = false,
        DateOnly? deliveryDate = null)
    {
        (TradeDate, Settle) = (day.TradeDate(market), day.SettlementDate(market));
        Contract = TreasuryFuture.Parse(contract, TradeDate, market);
        DeliveryDate = RequireDeliveryDate(deliveryDate ?? Contract.LastDeliveryDay);

        Instrument[] all = [.. candidates];
        var typesAreKnown = all.Any(terms => terms.Type == InstrumentType.Note);
        var grade = asGiven ? null : Contract.Spec.Grade;
        var (bonds, excluded, ids) = (new List<Deliverable>(), new List<Exclusion>(), new HashSet<string>());
        foreach (var terms in all)
        {
            try
            {
                var objection = !ids.Add(terms.Id) ? "repeats the id of an earlier instrument"
                    : KindObjection(terms.Validated()) ?? grade?.Objection(terms, Contract.DeliveryMonth, Settle, typesAreKnown);
                if (objection is null)
                    bonds.Add(new Deliverable(terms, Contract, market, day, DeliveryDate));
                else
                    excluded.Add(new(terms.Id, objection));
            }
            catch (InputException error)
            {
                excluded.Add(new(terms.Id, error.Message));
            }
        }

        // Notes of one original term are issued in the order in which they mature.
        Deliverable[] byMaturity = [.. bonds.OrderBy(bond => bond.Maturity).ThenBy(bond => bond.Id, StringComparer.Ordinal)];
        var newest = grade?.NewestCount ?? byMaturity.Length;
        foreach (var older in byMaturity.SkipLast(newest))
            excluded.Add(new(older.Id, $"not among the {newest} newest notes"));
        (Deliverables, Excluded) = ([.. byMaturity.TakeLast(newest)], excluded);
        if (Deliverables.Count == 0)
        {
            var reasons = string.Concat(excluded.Take(ReasonsInError).Select(bond => $"; {bond.Id}: {bond.Reason}"));
            throw new InputException($"nothing is deliverable into {Contract} among {all.Length} instruments{reasons}");
        }

        Warnings = [.. Caveats(checksTerm: grade?.NeedsDatedDate(typesAreKnown) ?? false)];
    }

    /// <summary>The contract.</summary>
    public TreasuryFuture Contract { get; }

    /// <summary>The trade date, from which the delivery options' time is counted.</summary>
    public DateOnly TradeDate { get; }

    /// <summary>The settlement date of the bond prices, for bonds with none of their own.</summary>
    public DateOnly Settle { get; }

    /// <summary>The day that forwards, carry and implied repo run to.</summary>
    public DateOnly DeliveryDate { get; }

    /// <summary>The basket, by maturity.</summary>
    public IReadOnlyList<Deliverable> Deliverables { get; }

    /// <summary>Every other candidate, with the reason why it is not deliverable.</summary>
    public IReadOnlyList<Exclusion> Excluded { get; }

    /// <summary>What a user should know before trusting the basket, such as limits that could not be checked.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The basis at one set of prices. Each input is optional, and figures that need a missing one are null.</summary>
    /// <param name="quotes">Prices or yields by id. A bond with none, or with a bad one, is listed as unpriced.</param>
    /// <param name="futuresPrice">The futures price, in points.</param>
    /// <param name="repoPct">The term repo rate to delivery: simple, ACT/360.</param>
    /// <param name="side">The side of the bond quotes to use.</param>
    public BasisReport Evaluate(
        IReadOnlyDictionary<string, Quote>? quotes = null,
        double? futuresPrice = null,
        double? repoPct = null,
        QuoteSide side = QuoteSide.Mid) =>
        new(this, quotes ?? ReadOnlyDictionary<string, Quote>.Empty, futuresPrice, repoPct, side);

    private DateOnly RequireDeliveryDate(DateOnly date) =>
        date >= Contract.FirstDeliveryDay && date <= Contract.LastDeliveryDay && Contract.Calendar.IsBusinessDay(date)
            ? date
            : throw new InputException($"delivery day {date:O} is not a business day "
                + $"from {Contract.FirstDeliveryDay:O} to {Contract.LastDeliveryDay:O}, when {Contract} is delivered");

    private string? KindObjection(Instrument terms) => terms switch
    {
        { IsCouponBond: false } => $"type {Names.Of(terms.Type)} is not a fixed-coupon note or bond",
        { IsInflationLinked: true } => "inflation-linked",
        { IsCallable: true, CallDate: null } => "callable, and call_date is missing",
        { Frequency: not (null or 2) } => $"frequency {terms.Frequency} is not a Treasury's two coupons a year",
        _ when terms.Dated > DeliveryDate => $"dated {terms.Dated:O}, after delivery on {DeliveryDate:O}",
        _ => null,
    };

    private IEnumerable<string> Caveats(bool checksTerm)
    {
        if (TradeDate > Contract.LastDeliveryDay)
            yield return $"{Contract} expired on {Contract.LastDeliveryDay:O}, so only its conversion factors are given";
        else if (Settle > DeliveryDate)
            yield return $"settlement {Settle:O} is after delivery on {DeliveryDate:O}, so there is no carry or implied repo";

        var undated = Deliverables.Count(bond => bond.Terms.Dated is null);
        if (checksTerm && undated > 0)
        {
            yield return $"{undated} of the {Deliverables.Count} deliverables have no dated date, so their original term is "
                + $"not checked: any that was issued with too long a term is not deliverable into {Contract}";
        }
    }
}
