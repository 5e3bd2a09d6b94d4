namespace CurveEngine.Risk;

/// <summary>The tail of the losses over equally likely scenarios. Losses are positive.</summary>
/// <param name="ConfidencePct">The share of scenarios outside the tail.</param>
/// <param name="ScenarioCount">The number of scenarios that were valued.</param>
/// <param name="FailedCount">The number that gave no curve, and are left out.</param>
/// <param name="Loss">The value at risk: the smallest loss in the tail.</param>
/// <param name="ExpectedShortfall">The mean loss in the tail.</param>
public sealed record ValueAtRisk(double ConfidencePct, int ScenarioCount, int FailedCount, double Loss, double ExpectedShortfall)
{
    /// <summary>
    /// Reads the tail off revalued scenarios. At 99 %, the tail of 250 is the two worst and half of the third, which is the
    /// value at risk.
    /// </summary>
    public static ValueAtRisk Of(IReadOnlyList<ScenarioResult> results, double confidencePct = 99)
    {
        if (!(confidencePct >= 50 && confidencePct < 100))
            throw new InputException($"confidence {confidencePct} is not a percentage from 50 to under 100, such as 99");

        double[] losses = [.. results.Select(result => 0 - result.Profit).OfType<double>().OrderDescending()];
        if (losses.Length == 0)
            throw new InputException("value at risk needs at least one scenario that can be valued");

        // Rounded, so that 1 % of 100 is one scenario and not a hair over.
        var tail = Math.Max(Math.Round(losses.Length * (100 - confidencePct) / 100, 9), 1e-9);
        var last = (int)Math.Ceiling(tail) - 1;
        var shortfall = (losses.Take(last).Sum() + ((tail - last) * losses[last])) / tail;
        return new(confidencePct, losses.Length, results.Count - losses.Length, losses[last], shortfall);
    }
}
