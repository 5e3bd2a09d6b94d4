using CurveEngine.Bonds;

namespace CurveEngine.BondFutures;

/// <summary>A priced deliverable at its forward for one delivery day, with its street yield as of that day.</summary>
internal sealed record ForwardBond(Deliverable Bond, double Clean, double Forward, SettledBond Delivered, PriceAtYield AtForward)
{
    public double Factor => Bond.ConversionFactor;

    public double Converted => Forward / Factor;

    /// <summary>The priced bonds that settle in time for that day, by maturity, so that the first minimum breaks a tie.</summary>
    public static ForwardBond[] AllOf(BasisReport report, DateOnly delivery, double repoPct)
    {
        var bonds = new List<ForwardBond>();
        foreach (var row in report.Deliverables.OrderBy(row => row.Bond.Maturity))
        {
            if (row.Clean is not { } clean || row.Bond.CarriedUntil(delivery) is not { } trade)
                continue;
            var forward = trade.Forward(clean, repoPct);
            if (forward <= 0)
                throw new InputException($"{row.Bond.Id}: price {clean} gives the forward {forward}, which is not positive");
            bonds.Add(new(row.Bond, clean, forward, trade.Delivered, trade.AtForward(forward)));
        }

        return [.. bonds];
    }

    /// <summary>The dirty price and its slope after the forward yield moves by a decimal amount.</summary>
    public PriceAtYield Shifted(double shift) => shift == 0 ? AtForward : Delivered.Formula.AtYield(AtForward.Yield + shift);
}
