namespace CurveEngine.Arbitrage;

/// <summary>The prices that admit no arbitrage. Either end may be infinite.</summary>
/// <param name="Low">Below this, buying is an arbitrage.</param>
/// <param name="High">Above this, selling is an arbitrage.</param>
public readonly record struct PriceRange(double Low, double High)
{
    // Where one price is fixed, rounding may leave its two bounds in either order.
    internal static PriceRange Between(double low, double high) => new(Math.Min(low, high), high);
}

/// <summary>The ways to make given cash flows from a market's bonds.</summary>
/// <param name="Exact">
/// The portfolio of non-redundant bonds that pays just those flows; null if there is none, or it needs a side that is not quoted.
/// </param>
/// <param name="Cheapest">The cheapest portfolio that pays at least those flows; null if none does.</param>
/// <param name="Bounds">The flows' price. The upper bound is the cost of <paramref name="Cheapest"/>.</param>
public sealed record Replication(Portfolio? Exact, Portfolio? Cheapest, PriceRange Bounds);
