using CurveEngine.Pricing;

namespace CurveEngine.Fitting;

/// <summary>
/// Finds the lowest of a fit's local minima. With the decays held the fit is all but linear, so it maps a grid of decays, and
/// descends from each of that map's hollows.
/// </summary>
internal sealed class BasinSearch(CurveState state, FitObjective objective, ParameterBounds box, BoundedNewton newton)
{
    private const int MaxStarts = 8;
    private const int MaxIterations = 60;
    private const double ToleranceBp = 2e-3;

    private readonly int[] _decays = [.. Enumerable.Range(0, box.Count).Where(k => box.IsDecay[k])];

    /// <summary>Leaves the curve near the best minimum, for a last descent to finish.</summary>
    public void Run(double[] flat)
    {
        double[][] trials = [.. _decays.Select(Trials)];
        IEnumerable<int[]> places = [[]];
        foreach (var values in trials)
            places = places.SelectMany(place => values.Select((_, step) => (int[])[.. place, step]));
        double[] DecaysAt(int[] place) => [.. place.Select((step, axis) => trials[axis][step])];
        var cells = places.Select(place => (Place: place, Point: Solve(flat, DecaysAt(place)))).ToArray();
        if (cells.Length == 1)
            return;

        var ranked = cells.OrderBy(cell => cell.Point.Value).ToArray();
        var hollows = ranked.Where((cell, rank) => !ranked.Take(rank).Any(lower => Touch(lower.Place, cell.Place)));
        var best = hollows.Take(MaxStarts).Select(cell => Descend(cell.Point)).OrderBy(point => point.Value).First();

        // A hump of size near 0 has twin minima, closer together than the grid's steps.
        foreach (var (axis, factor) in _decays.SelectMany((_, axis) => new[] { (axis, 1.4), (axis, 1 / 1.4) }))
        {
            double[] decays = [.. _decays.Select((k, other) => box.Clamp(k, best.Parameters[k] * (other == axis ? factor : 1)))];
            var twin = Descend(Solve(flat, decays));
            best = twin.Value < best.Value ? twin : best;
        }

        best.Parameters.CopyTo(state.Write());
    }

    private static bool Touch(int[] place, int[] other)
    {
        var steps = 0;
        for (var axis = 0; axis < place.Length; axis++)
            steps += Math.Abs(place[axis] - other[axis]);
        return steps == 1;
    }

    private double[] Trials(int k)
    {
        double[] trials = [box.Lower[k], .. state.Form.Parameters[k].DecayTrials ?? [], box.Upper[k]];
        return [.. trials.Select(value => box.Clamp(k, value)).Distinct().Order()];
    }

    private Point Solve(double[] flat, double[] decays)
    {
        var parameters = state.Write();
        for (var k = 0; k < flat.Length; k++)
            parameters[k] = box.Clamp(k, box.IsDecay[k] ? decays[Array.IndexOf(_decays, k)] : flat[k]);
        newton.Linear.TryDescend(toleranceBp: 1, maxIterations: 20);
        return Here();
    }

    private Point Descend(Point start)
    {
        start.Parameters.CopyTo(state.Write());
        newton.TryDescend(ToleranceBp, MaxIterations);
        return Here();
    }

    private Point Here() =>
        new(double.IsNaN(objective.Value) ? double.PositiveInfinity : objective.Value, state.Parameters.ToArray());

    private sealed record Point(double Value, double[] Parameters);
}
