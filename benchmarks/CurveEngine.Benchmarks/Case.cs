using CurveEngine.Benchmarks.Work;
using CurveEngine.Calibration;
using CurveEngine.Curves;
using static CurveEngine.Benchmarks.Work.MoneyMarketCurve;

namespace CurveEngine.Benchmarks;

/// <summary>A named workload.</summary>
/// <param name="Name">Its name on the command line.</param>
/// <param name="LeastRatio">How many times faster than QuantLib we aim to be, if there is a target.</param>
/// <param name="Create">Makes the workload.</param>
internal sealed record Case(string Name, double? LeastRatio, Func<BondMarket, Workload> Create)
{
    public static IReadOnlyList<Case> All { get; } =
    [
        new("svensson", 1000, bonds => new WarmFit(bonds, CurveMethod.Svensson)),
        new("b-spline", 2000, bonds => new WarmFit(bonds, CurveMethod.BSpline)),
        new("smoothing-spline", 2000, bonds => new WarmFit(bonds, CurveMethod.SmoothingSpline)),
        new("svensson-cold", null, bonds => new ColdFit(bonds)),
        new("strip", 100, _ => new WarmBootstrap(Strip)),
        new("strip-cubic", 300, _ => new WarmBootstrap(Strip.With(Interpolation.CubicZero))),
        new("sofr", 100, _ => new WarmBootstrap(Sofr)),
        new("two-curve", 100, _ => new WarmBootstrap(Sofr, Strip.DiscountedOn(Sofr))),
    ];

    public static Case Named(string name) => All.Single(one => one.Name == name);
}
