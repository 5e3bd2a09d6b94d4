namespace CurveEngine.Arbitrage;

/// <summary>The dirty prices at which one unit of a bond trades. A side that is null cannot be traded.</summary>
/// <param name="Bid">What a seller gets.</param>
/// <param name="Ask">What a buyer pays.</param>
/// <param name="Size">The most units that an arbitrage may buy or sell. Zero means that the bond cannot be traded.</param>
public readonly record struct TwoWayPrice(double? Bid, double? Ask, double Size = 1)
{
    internal double Mid => ((Bid + Ask) / 2) ?? Bid ?? Ask.GetValueOrDefault();

    internal bool IsSingle => Bid == Ask;

    /// <summary>The bid, or minus infinity if the bond cannot be sold.</summary>
    internal double Floor => Size > 0 && Bid is { } bid ? bid : double.NegativeInfinity;

    /// <summary>The ask, or infinity if the bond cannot be bought.</summary>
    internal double Ceiling => Size > 0 && Ask is { } ask ? ask : double.PositiveInfinity;

    internal TwoWayPrice Validated(string id)
    {
        if (Bid is null && Ask is null)
            throw new InputException($"bond {id} has neither a bid nor an ask");
        Require.Finite(Bid ?? 0, $"bond {id}: {(Nullable.Equals(Bid, Ask) ? "price" : "bid")}");
        Require.Finite(Ask ?? 0, $"bond {id}: ask");
        Require.NotNegative(Size, $"bond {id}: size");
        return Bid > Ask ? throw new InputException($"bond {id}: bid {Bid} is above ask {Ask}") : this;
    }
}
