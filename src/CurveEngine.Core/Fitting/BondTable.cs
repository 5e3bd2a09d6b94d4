using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CurveEngine.Curves.Forms;
using CurveEngine.Instruments;
using CurveEngine.Pricing;

namespace CurveEngine.Fitting;

/// <summary>
/// Prices bonds that settle on the curve's date. The curve is read once per distinct date, and bonds on one coupon cycle share
/// an annuity, so a price costs two products however many coupons it has.
/// </summary>
internal sealed class BondTable
{
    private readonly CurveState _state;
    private readonly FormGrid _grid;
    private readonly Bond[] _bonds;
    private readonly (int Row, int Date, double Amount)[] _oddCoupons;

    // An annuity is its parent plus one more date. Annuity 0 is empty, and parents come first.
    private readonly (int Parent, int Date)[] _links;

    // For each annuity, a pair: its sum, and its last date's own value.
    private readonly Vector128<double>[] _annuities;
    private readonly double[] _discounts;
    private readonly double[] _byDate;
    private readonly double[] _scratch;
    private readonly double[][] _logSlopes;

    public BondTable(CurveState state, IReadOnlyList<IReadOnlyList<CashFlow>> bonds)
    {
        DateOnly[] dates = [.. bonds.SelectMany(flows => flows).Select(flow => flow.Date).Distinct().Order()];
        int Place(CashFlow flow) => Array.BinarySearch(dates, flow.Date);
        double Coupon(int row) => bonds[row].Count > 1 ? bonds[row][^2].Amount : 0;

        // Built one coupon deep at a time, so that neighbours belong to different cycles and do not wait for each other.
        var (annuityOf, ends) = (new Dictionary<(int Parent, int Date), int>(), new int[bonds.Count]);
        List<(int Parent, int Date)> links = [(0, 0)];
        List<(int, int, double)> oddCoupons = [];
        for (int depth = 0, deepest = bonds.Max(flows => flows.Count); depth < deepest; depth++)
        {
            foreach (var row in Enumerable.Range(0, bonds.Count).Where(row => depth < bonds[row].Count))
            {
                var link = (ends[row], Date: Place(bonds[row][depth]));
                if (annuityOf.TryAdd(link, links.Count))
                    links.Add(link);
                ends[row] = annuityOf[link];
                if (depth < bonds[row].Count - 1 && bonds[row][depth].Amount != Coupon(row))
                    oddCoupons.Add((row, link.Date, bonds[row][depth].Amount - Coupon(row)));
            }
        }

        (_state, _grid) = (state, state.Form.Bind([.. dates.Select(date => state.YearsTo(date.DayNumber))]));
        _bonds =
            [.. bonds.Select((flows, row) => new Bond(Vector128.Create(Coupon(row), flows[^1].Amount - Coupon(row)), ends[row]))];
        (_oddCoupons, _links, _annuities) = ([.. oddCoupons], [.. links], new Vector128<double>[links.Count]);
        (_discounts, _byDate, _scratch) = (new double[dates.Length], new double[dates.Length], new double[dates.Length]);
        _logSlopes = VectorMath.Matrix(state.Parameters.Length, dates.Length);
    }

    /// <summary>Dirty prices on the curve as it stands. The derivatives below are taken at this point.</summary>
    public void Evaluate(Span<double> prices)
    {
        _grid.Evaluate(_state.Parameters, _discounts);
        VectorMath.Exp(_discounts);
        Price(_discounts, prices);
    }

    /// <summary>Adds the gradient of the weighted sum of prices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PullBack(ReadOnlySpan<double> weights, Span<double> gradient)
    {
        var (bonds, links, annuities, byDate) = (_bonds, _links, _annuities, _byDate);
        Array.Clear(annuities);
        Array.Clear(byDate);
        weights = weights[..bonds.Length];
        for (var row = 0; row < bonds.Length; row++)
        {
            ref readonly var bond = ref bonds[row];
            annuities[bond.Annuity] += bond.CouponAndPrincipal * weights[row];
        }

        foreach (var (row, date, amount) in _oddCoupons)
            byDate[date] += weights[row] * amount;
        for (var annuity = links.Length - 1; annuity > 0; annuity--)
        {
            var (link, weight) = (links[annuity], annuities[annuity]);
            annuities[link.Parent] += Vector128.CreateScalar(weight.ToScalar());
            byDate[link.Date] += Vector128.Sum(weight);
        }

        VectorMath.Multiply(byDate, _discounts, byDate);
        _grid.PullBack(byDate, gradient);
    }

    /// <summary>The derivative of each price in one parameter.</summary>
    public void Slope(int parameter, Span<double> slopes)
    {
        _grid.Slope(parameter, _logSlopes[parameter]);
        VectorMath.Multiply(_logSlopes[parameter], _discounts, _scratch);
        Price(_scratch, slopes);
    }

    /// <summary>Adds the second derivatives of the sum that was last pulled back. Every slope must have been taken.</summary>
    public void AddCurvature(double[][] hessian)
    {
        _grid.AddCurvature(_byDate, hessian);
        VectorMath.AddWeightedProducts(_logSlopes, _byDate, _scratch, hessian);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Price(double[] byDate, Span<double> prices)
    {
        var (bonds, links, annuities) = (_bonds, _links, _annuities);
        annuities[0] = Vector128<double>.Zero;
        for (var annuity = 1; annuity < links.Length; annuity++)
        {
            var (parent, date) = links[annuity];
            annuities[annuity] = Vector128.CreateScalar(annuities[parent].ToScalar()) + Vector128.Create(byDate[date]);
        }

        prices = prices[..bonds.Length];
        for (var row = 0; row < bonds.Length; row++)
        {
            ref readonly var bond = ref bonds[row];
            prices[row] = Vector128.Sum(bond.CouponAndPrincipal * annuities[bond.Annuity]);
        }

        foreach (var (row, date, amount) in _oddCoupons)
            prices[row] += amount * byDate[date];
    }

    private readonly record struct Bond(Vector128<double> CouponAndPrincipal, int Annuity);
}
