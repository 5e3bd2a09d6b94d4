using CurveEngine.Bootstrapping;
using CurveEngine.Curves;
using CurveEngine.Markets;
using CurveEngine.MoneyMarket;

namespace CurveEngine.Core.Tests.Bootstrapping;

/// <summary>Made-up quotes of one day, alone and in sets of curves that depend on each other.</summary>
internal static class MadeUpMarkets
{
    private const string Traded = "2021-11-02";

    public static QuoteSet Strip { get; } = QuoteSet.Of(
        Market.UsdLibor,
        Traded,
        [
            "L1M,deposit,1M,2.95", "L3M,deposit,3M,3.02",
            .. Enumerable.Range(1, 40).Select(k => $"ED#{k},future,,,{100 - RatePct(k / 4.0) - 0.2:F3}"),
            .. Swaps("L", "swap", 0.1, 12, 15, 20, 25, 30),
        ]).With(curve => curve with { Name = "libor", Convexity = ConvexityModel.HullWhite(80, 0.03) });

    public static QuoteSet Sofr { get; } = QuoteSet.Of(
        Market.UsdSofr,
        Traded,
        [
            "S1W,ois,1W,2.81", "S1M,ois,1M,2.83", "S3M,ois,3M,2.88", "S6M,ois,6M,2.92", "S18M,ois,18M,3.06",
            .. Swaps("S", "ois", -0.1, 1, 2, 3, 4, 5, 7, 10, 15, 20, 30),
        ]).With(curve => curve with { Name = "sofr" });

    public static QuoteSet Bonds { get; } = QuoteSet.Of(
        Market.UsTreasury,
        Traded,
        "B1,bill,2022-02-03,2.7",
        "B2,note,2023-05-15,,99.1,2.5",
        "B3,note,2026-08-15,,101.4,3.5",
        "B4,bond,2031-02-15,,96.2,3",
        "B5,bond,2044-11-15,,104.3,4").With(curve => curve with { Name = "treasury" });

    /// <summary>Each way that curves can be tied together, under each interpolation.</summary>
    public static TheoryData<string, Interpolation> Layouts
    {
        get
        {
            TheoryData<string, Interpolation> layouts = [];
            foreach (var name in new[] { "strip", "sofr", "bonds", "discounted", "spread", "joint", "turns" })
            {
                foreach (var interpolation in Enum.GetValues<Interpolation>())
                    layouts.Add(name, interpolation);
            }

            return layouts;
        }
    }

    public static QuoteSet[] Layout(string name, Interpolation interpolation = Interpolation.LogLinear)
    {
        var discounted = Strip.With(curve => curve with { DiscountCurve = "sofr" });
        QuoteSet[] sets = name switch
        {
            "strip" => [Strip],
            "sofr" => [Sofr],
            "bonds" => [Bonds],
            "discounted" => [discounted, Sofr],
            "spread" => [Bonds.With(curve => curve with { SpreadOver = "sofr" }), Sofr],
            "joint" => [discounted, Sofr.With(curve => curve with { SpreadOver = "libor" })],
            "turns" => [Sofr.With(new BootstrapSettings { TurnsBp = new Dictionary<int, double> { [2021] = 25, [2022] = 10 } })],
            _ => throw new ArgumentException(name),
        };
        return [.. sets.Select(set => set.With(interpolation))];
    }

    private static double RatePct(double years) => 3.9 - (0.9 * Math.Exp(-years / 6));

    private static IEnumerable<string> Swaps(string prefix, string type, double spreadPct, params int[] years) =>
        years.Select(term => $"{prefix}{term}Y,{type},{term}Y,{RatePct(term) + spreadPct - (0.002 * term):F4}");
}
