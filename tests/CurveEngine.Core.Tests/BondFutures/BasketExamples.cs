using CurveEngine.BondFutures;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Core.Tests.BondFutures;

internal static class BasketExamples
{
    /// <summary>Three of the ZFM25 basket, for settlement on 2025-02-27.</summary>
    public static (Instrument Terms, double Price)[] FiveYearNotes =>
    [
        (Bond(3.625, "2029-08-31"), 97.9296875), (Bond(4.125, "2029-10-31"), 99.9375), (Bond(4.25, "2030-01-31"), 100.46875),
    ];

    /// <summary>Three of the ZBM25 basket, at made-up prices.</summary>
    public static (Instrument Terms, double Price)[] LongBonds =>
        [(Bond(4.75, "2041-02-15"), 88), (Bond(4.625, "2044-11-15"), 84.75), (Bond(2.25, "2049-08-15"), 53)];

    /// <summary>A bond whose id is its maturity.</summary>
    public static Instrument Bond(double couponPct, string maturity) => Instrument.Bond(maturity, couponPct, Date(maturity));

    public static DeliveryBasket Basket(string contract, string settle, params IEnumerable<Instrument> bonds) =>
        new(contract, bonds, Market.UsTreasury, TradingDay.Settled(Date(settle)));

    public static Dictionary<string, Quote> Quotes(IEnumerable<(Instrument Terms, double Price)> bonds) =>
        bonds.ToDictionary(bond => bond.Terms.Id, bond => Quote.Price(bond.Price));

    public static BasisReport Report(
        string contract, string settle, (Instrument Terms, double Price)[] bonds, double? futuresPrice, double? repoPct) =>
        Basket(contract, settle, bonds.Select(bond => bond.Terms)).Evaluate(Quotes(bonds), futuresPrice, repoPct);

    public static void Near(double expected, double? actual, double tolerance) =>
        Assert.Equal(expected, Assert.NotNull(actual), tolerance);
}
