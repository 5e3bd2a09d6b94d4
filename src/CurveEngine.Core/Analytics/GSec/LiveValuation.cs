namespace CurveEngine.GSec;

/// <summary>Indicative prices on a running curve: each bond's model yield plus the factor of the last close.</summary>
internal sealed class LiveValuation
{
    private readonly ValuationDay _day;
    private readonly BondDay[] _securities;
    private readonly Illiquidity _illiquidity;

    public LiveValuation(MarketRecords records, IEnumerable<DayRecord> history, GsecSettings settings, DateOnly date)
    {
        _day = new(new(records.Market, records.Securities), history, settings, date, until: null);
        _securities = [.. _day.Listings.Select(listing => new BondDay(listing, _day, TradeFilter.AnyTrade)
        {
            Nodal = _day.Previous?.Nodal.FirstOrDefault(point => point.Id == listing.Id),
        })];
        _illiquidity = new(_day.Previous?.Factors ?? new(date, [], []), []);
    }

    public DateOnly Date => _day.Date;

    public DateOnly Settle => _day.Settle;

    /// <summary>The close whose factors are used; null if there is none, and they are 0.</summary>
    public DateOnly? LastClose => _day.Previous?.Date;

    /// <summary>Every security that a curve can price.</summary>
    public IEnumerable<ClosingValue> On(GsecCurve curve)
    {
        foreach (var one in _securities)
        {
            if (one.Listing is { IsPlainBond: true, Bond: { } bond })
            {
                var factor = _illiquidity.For(one.Id, one.Listing.Year, one.Nodal is not null);
                yield return ClosingValue.FromModel(
                    one, Valuation.ModelYieldPct(bond, curve, _day.Settings), factor, floor: null);
            }
            else if (one.Listing is { Security.Type: SecurityType.Bill, Bond: { } bill })
            {
                yield return ClosingValue.OfBill(one, curve.Price(bill));
            }
        }
    }
}
