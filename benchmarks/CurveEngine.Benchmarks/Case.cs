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
        new("risk", 5000, _ => new PortfolioRisk(1000)),
        new("risk-100k", null, _ => new PortfolioRisk(100_000)) { Scaling = ("risk", 10) },
        new("gsec", null, _ => new GsecRefit(isCold: false)) { Scaling = ("gsec-cold", 1.0 / 20) },
    ];

    /// <summary>Another case of ours to time it against in place of QuantLib, and how many times that it may cost.</summary>
    public (string Baseline, double MostRatio)? Scaling { get; private init; }

    /// <summary>Cases with no peer, which run only as another's baseline.</summary>
    private static Case[] Baselines => [new("gsec-cold", null, _ => new GsecRefit(isCold: true))];

    public static Case Named(string name) => All.Concat(Baselines).Single(one => one.Name == name);
}
