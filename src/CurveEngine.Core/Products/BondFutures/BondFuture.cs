using CurveEngine.Instruments;
using CurveEngine.Pricing;

namespace CurveEngine.BondFutures;

/// <summary>A Treasury future as a position: a claim on each bond that its curve lists and the short may deliver.</summary>
internal static class BondFuture
{
    public static UnitClaims Hold(Instrument terms, HoldingDay day)
    {
        var basket = new DeliveryBasket(terms.Id, day.Listed, day.Pricing.Market, day.Pricing.Day);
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
}
