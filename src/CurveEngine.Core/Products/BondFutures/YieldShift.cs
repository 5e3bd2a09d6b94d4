namespace CurveEngine.BondFutures;

/// <summary>The basket after every bond's forward yield has moved by the same amount.</summary>
public sealed class YieldShift
{
    internal YieldShift(double shiftBp, ForwardBond[] bonds)
    {
        var converted = bonds.ToDictionary(
            bond => bond.Bond.Id,
            bond => (bond.Forward + (bond.Shifted(shiftBp / 10_000).Dirty - bond.AtForward.Dirty)) / bond.Factor);
        (ShiftBp, ConvertedForwards) = (shiftBp, converted);
        Cheapest = bonds.Select(bond => bond.Bond.Id).OrderBy(id => converted[id]).First();
    }

    /// <summary>The rise in yields.</summary>
    public double ShiftBp { get; }

    /// <summary>The bond with the lowest converted forward.</summary>
    public string Cheapest { get; }

    /// <summary>Each priced bond's forward over its conversion factor, by id.</summary>
    public IReadOnlyDictionary<string, double> ConvertedForwards { get; }
}
