namespace CurveEngine.BondFutures;

/// <summary>What the short's choices take off the futures price, in futures points. No option's value is negative.</summary>
public sealed record DeliveryOptionValues
{
    internal DeliveryOptionValues(IReadOnlyDictionary<string, double> chanceOfCheapest) => ChanceOfCheapest = chanceOfCheapest;

    /// <summary>The price with no options: the lowest converted forward for the last delivery day.</summary>
    public double BasePrice { get; internal init; }

    /// <summary>The choice of bond until trading ends.</summary>
    public double Quality { get; internal init; }

    /// <summary>The choice of bond after trading has ended and the price is fixed.</summary>
    public double EndOfMonth { get; internal init; }

    /// <summary>The right to give notice in the hours after each day's price is set.</summary>
    public double WildCard { get; internal init; }

    /// <summary>The choice of the first delivery day over the last.</summary>
    public double Timing { get; internal init; }

    /// <summary>The base price less the four options.</summary>
    public double FairPrice => BasePrice - Quality - EndOfMonth - WildCard - Timing;

    /// <summary>The futures price less the fair price: positive when the future is rich. Null with no futures price.</summary>
    public double? MarketLessFair => FuturesPrice - FairPrice;

    /// <summary>Each priced bond's chance of being the cheapest on the last trading day, by id.</summary>
    public IReadOnlyDictionary<string, double> ChanceOfCheapest { get; }

    internal double? FuturesPrice { get; init; }
}
