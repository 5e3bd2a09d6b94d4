using CurveEngine.Instruments;
using CurveEngine.Pricing;

namespace CurveEngine.Risk;

/// <summary>A position that has been resolved.</summary>
/// <param name="Position">The position, with any strike that has been found for it.</param>
/// <param name="Place">Its place in the definition.</param>
/// <param name="Holding">One unit of it.</param>
internal readonly record struct Lot(Position Position, int Place, Holding Holding)
{
    public double Size => Position.Size;

    /// <summary>Null until it is struck; 0 where there is nothing to strike.</summary>
    public double? Strike => Holding.Strike switch
    {
        StrikeKind.Rate => Position.FixedRatePct / 100,
        StrikeKind.Price => Position.TradePrice,
        _ => 0,
    };

    public Lot StruckAt(double strike) => this with
    {
        Position = Holding.Strike == StrikeKind.Rate
            ? Position with { FixedRatePct = 100 * strike }
            : Position with { TradePrice = strike },
    };

    public double UnitValue(double[] discounts) => Holding.Value(Strike ?? 0, discounts);
}
