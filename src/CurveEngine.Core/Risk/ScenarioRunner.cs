using CurveEngine.Calibration;
using CurveEngine.Dates;

namespace CurveEngine.Risk;

/// <summary>Turns scenarios into shifts of quotes, and revalues under them.</summary>
internal static class ScenarioRunner
{
    private const double MaxShiftBp = 10_000;

    public static List<ScenarioResult> Run(
        RiskAnalysis analysis, WhatIfCalibrator whatIf, IEnumerable<Scenario> scenarios, CancellationToken cancellation)
    {
        whatIf.Move(analysis.Curves);
        var (before, results) = (whatIf.Value(analysis.Portfolio), new List<ScenarioResult>());
        foreach (var scenario in scenarios)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                whatIf.Move(analysis.Curves, ShiftsOf(scenario, analysis));
                var after = whatIf.Value(analysis.Portfolio);
                results.Add(new(scenario.Name, after, after - before, null));
            }
            catch (CalibrationException error)
            {
                results.Add(new(scenario.Name, null, null, error.Message));
            }
            catch (InputException error)
            {
                throw new InputException($"scenario '{scenario.Name}': {error.Message}", error);
            }
        }

        return results;
    }

    public static Scenario Interpret(string name, KeyValuePair<string, double>[] movesBp, RiskAnalysis analysis)
    {
        // A key such as 10Y that only another currency has as an id would move nothing.
        var curves = analysis.Curves;
        var areAllIds = movesBp.All(move =>
            TermOf(move.Key) is null ? curves.HasId(move.Key) : analysis.IdInCurrency(move.Key) == move.Key);
        var (shape, byId) = (new List<TermShift>(), new Dictionary<string, double>());
        foreach (var (key, shiftBp) in movesBp)
        {
            if (!areAllIds && TermOf(key) is { } term)
                shape.Add(new TermShift(term, shiftBp));
            else if (!curves.HasId(key))
                throw new InputException($"'{key}' is neither a tenor, a date nor the id of a quote");
            else if (!byId.TryAdd(key, shiftBp))
                throw new InputException($"scenario '{name}' moves {key} twice");
        }

        return new Scenario(name) { ByMaturity = shape, ByQuoteBp = byId };
    }

    private static DateOrTenor? TermOf(string key)
    {
        if (DateMath.ParseIso(key) is { } date)
            return date;
        return Tenor.TryParse(key, out var tenor) ? new DateOrTenor(tenor) : null;
    }

    private static Func<ResolvedCurve, int, double> ShiftsOf(Scenario scenario, RiskAnalysis analysis)
    {
        static double Checked(double shiftBp) => Require.Within(shiftBp, -MaxShiftBp, MaxShiftBp, "shift in bp");
        var (curves, date) = (analysis.Curves, analysis.Portfolio.ValuationDate);
        if (scenario.Curve is { } name && curves.Sources.All(source => source.Name != name))
            throw new InputException($"curve '{name}' is not one of {Names.Some(curves.Sources.Select(source => source.Name))}");

        var byId = new Dictionary<string, double>();
        foreach (var (key, shiftBp) in scenario.ByQuoteBp)
        {
            var id = analysis.IdOf(key) ?? throw new InputException($"id '{key}' is not an instrument of any curve"
                + (curves.Sources.Any(curve => curve.IdOf(key) is not null) ? $" in {analysis.Portfolio.Currency}" : ""));
            byId[id] = byId.GetValueOrDefault(id) + Checked(shiftBp);
        }

        double[] peaksBp = [.. scenario.ByMaturity.Select(point => Checked(point.ShiftBp))];
        var keyRates = new KeyRateWeights([.. scenario.ByMaturity.Select(point => ($"{point.At}", point.At.From(date)))]);
        var read = analysis.Portfolio.CurveNames;
        return (curve, index) =>
        {
            if (!read.Contains(curve.Name))
                return 0;
            var shiftBp = byId.GetValueOrDefault(curve.Terms[index].Id);
            if (peaksBp.Length == 0 || (scenario.Curve ?? curve.Name) != curve.Name || curve.Instruments[index] is not { } quoted)
                return shiftBp;
            var (earlier, later, share) = keyRates.At(quoted.Maturity.DayNumber);
            return shiftBp + double.Lerp(peaksBp[earlier], peaksBp[later], share);
        };
    }
}
