namespace CurveEngine.Risk;

/// <summary>Cross-gamma: how every delta changes as one quote moves, for one quote after another.</summary>
internal static class CrossGammaCalculator
{
    // One quote alone bends a curve far more than all together, so the step is smaller than a parallel one.
    private const double StepBp = 0.05;

    public static CrossGamma Of(
        RiskAnalysis analysis, WhatIfCalibrator whatIf, IReadOnlyList<string>? ids, CancellationToken cancellation)
    {
        whatIf.Move(analysis.Curves);
        var quotes = whatIf.Layout.Quotes;
        int[] chosen = ids is { Count: > 0 }
            ? [.. ids.SelectMany(id => PlacesOf(id, quotes, analysis)).Distinct()]
            : [.. Enumerable.Range(0, quotes.Length)];

        double[] DeltasAt(CurveQuote moved, double shiftBp)
        {
            cancellation.ThrowIfCancellationRequested();
            whatIf.Move(analysis.Curves, (curve, index) =>
                curve.Terms[index].Id == moved.Id && curve.Name == moved.Curve ? shiftBp : 0);
            return whatIf.Totals(analysis.Portfolio, analysis.Discounts).Deltas;
        }

        double[][] rows =
        [
            .. from row in chosen
               let up = DeltasAt(quotes[row], StepBp)
               let down = DeltasAt(quotes[row], -StepBp)
               select chosen.Select(column => (up[column] - down[column]) / (2 * StepBp)).ToArray(),
        ];
        return new CrossGamma(
            [.. chosen.Select(place => quotes[place])],
            [.. rows.Select((row, i) => row.Select((value, j) => (value + rows[j][i]) / 2).ToArray())]);
    }

    private static int[] PlacesOf(string id, CurveQuote[] quotes, RiskAnalysis analysis)
    {
        var named = analysis.IdOf(id);
        int[] places = [.. Enumerable.Range(0, quotes.Length).Where(place => quotes[place].Id == named)];
        return places.Length > 0 ? places : throw new InputException($"id '{id}' is not a quote that the portfolio depends on");
    }
}
