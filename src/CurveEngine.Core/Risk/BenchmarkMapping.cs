using CurveEngine.Bonds;
using CurveEngine.Calibration;
using CurveEngine.MoneyMarket;
using MathNet.Numerics.LinearAlgebra;

namespace CurveEngine.Risk;

/// <summary>Restates a portfolio as holdings of benchmarks with the same key-rate deltas at their maturities.</summary>
internal static class BenchmarkMapping
{
    private static readonly int[] UsualYears = [2, 3, 5, 7, 10, 20, 30];

    public static BenchmarkRisk[] Of(RiskAnalysis analysis, IReadOnlyList<string>? ids, CancellationToken cancellation)
    {
        ids = ids is { Count: > 0 } ? ids : UsualIds(analysis);
        if (ids.Count == 0)
            return [];

        var units = analysis.UnitsOf(ids, "benchmark", cancellation);
        var (lots, ledger, discounts) = (units.Portfolio.Lots, units.Portfolio.Ledger, units.Discounts);
        var exposures = VectorMath.Matrix(lots.Length, ledger.SlotCount);
        foreach (var (lot, bySlot) in lots.Zip(exposures))
            lot.Holding.Expose(lot.Strike ?? 0, discounts, bySlot);

        DateOnly[] maturities = [.. exposures.Select(bySlot => LastDay(ledger, bySlot, units.Portfolio.ValuationDate))];
        var triangles = new Triangles([.. ids.Zip(maturities, (id, maturity) => ($"benchmark {id}", maturity))]);
        var sizes = Matrix<double>.Build
            .DenseOfColumnArrays(exposures.Select(bySlot => triangles.ZeroDeltas(ledger, bySlot, units.Portfolio.ValuationDate)))
            .Solve(Vector<double>.Build.Dense(analysis.ZeroDeltas(triangles)));
        if (!sizes.All(double.IsFinite))
            throw new InputException($"the benchmarks {Names.Some(ids)} do not each have a risk of their own");

        var move = analysis.Parallel(cancellation);
        var (down, up) = (ledger.Discounts(move.Down), ledger.Discounts(move.Up));
        double Value(Lot lot, double[] moved) =>
            lot.Holding.Unstruck(moved, discounts) + ((lot.Strike ?? 0) * lot.Holding.PerStrike.Value(moved));
        return
        [
            .. lots.Select((lot, k) => new BenchmarkRisk(
                analysis.IdOf(ids[k]) ?? ids[k],
                maturities[k],
                sizes[k],
                sizes[k] * (Value(lot, up) - Value(lot, down)) / (2 * ParallelMove.StepBp))),
        ];
    }

    private static DateOnly LastDay(Ledger ledger, double[] bySlot, DateOnly date) => ledger.Curves.Max(curve =>
        bySlot.AsSpan(curve.FirstSlot, curve.Days.Length).LastIndexOfAnyExcept(0.0) is >= 0 and var last
            ? DateOnly.FromDayNumber((int)curve.Days[last])
            : date);

    // The on-the-runs of a curve that has several; or else the own curve's bonds or swaps nearest to the usual terms.
    private static string[] UsualIds(RiskAnalysis analysis)
    {
        var portfolio = analysis.Portfolio;
        CurveFit[] fits = [.. portfolio.CurveNames.Prepend(portfolio.HomeCurve).Select(analysis.Curves.FitOf).OfType<CurveFit>()];
        if (Array.Find(fits, fit => fit.Source.Aliases.Count > 2) is { Source: var source })
        {
            var issues = source.Instruments.OfType<ResolvedBond>().Where(bond => source.Aliases.Values.Contains(bond.Terms.Id));
            return [.. issues.OrderBy(bond => bond.Maturity).DistinctBy(bond => bond.Maturity).Select(bond => bond.Terms.Id)];
        }

        var used = (fits.FirstOrDefault()?.Plan.Used ?? [])
            .Where(one => one.Instrument is not (RateFuture or SimpleRatePeriod))
            .Where(one => one.Instrument.Maturity > portfolio.ValuationDate)
            .ToArray();
        return
        [
            .. UsualYears.Select(years => portfolio.ValuationDate.AddYears(years).DayNumber)
                .Select(day => used.MinBy(one => Math.Abs(one.Instrument.Maturity.DayNumber - day))?.Id)
                .OfType<string>()
                .Distinct(),
        ];
    }
}
