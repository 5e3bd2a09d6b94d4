using CurveEngine.Dates;
using CurveEngine.Fitting;

namespace CurveEngine.Requests;

/// <summary>The fields of the least-squares methods.</summary>
internal sealed class FitFields(FieldSet fields)
{
    private const double DefaultRobustBp = 3;

    private readonly Field<FitWeights?> _weights = fields.AddChoice<FitWeights>(
        "--weights", "What a fit divides each price error by; duration by default, and equal for gsec-spline.");

    private readonly Field<(string Name, double Value)[]> _weightsById =
        fields.AddPairs("--weights-by-id", "ID=FACTOR", "A further factor on one instrument's error.", Literal.Number);

    private readonly Field<bool> _robust =
        fields.AddSwitch("--robust", $"Count errors beyond about {DefaultRobustBp} bp in proportion, not squared.");

    private readonly Field<double?> _robustBp = fields.AddNumber("--robust-bp", "BP", "--robust, with another scale.");

    private readonly Field<double?> _outlierBp = fields.AddField<double?>(
        "--outlier-bp", "BP|off", "Leave out a quote over this far, and ten robust deviations, from the fit; 50 by default.",
        text => IsNone(text) ? double.PositiveInfinity : Literal.Number(text));

    private readonly Field<double?[]> _knots = fields.AddList(
        "--knot-years", "YEARS,...|none", "A spline's inner knots; by default they are placed by the maturities.", KnotYears);

    private readonly Field<int?> _knotCount = fields.AddCount("--knot-count", "How many inner knots to place.", min: 0);

    private readonly Field<int?> _degree =
        fields.AddCount("--degree", "The degree of a polynomial or exponential spline; 3 by default.", max: 3);

    private readonly Field<double?> _smoothing =
        fields.AddNumber("--smoothing", "WEIGHT", "The weight of the smoothing spline's penalty on rough forwards.");

    private readonly Field<bool> _longForward =
        fields.AddSwitch("--long-forward", "Make an exponential spline's forward tend to its parameter m.");

    private readonly Field<(string Name, (double, double) Value)[]> _bounds = fields.AddPairs(
        "--bounds", "NAME=LOW:HIGH", "Bound a parameter, or fix it with one value, as theta_years=2.", Range);

    private readonly Field<(string Name, double Value)[]> _start =
        fields.AddPairs("--fit-start", "NAME=VALUE", "Start a parameter here, with no search of many starts.", Literal.Number);

    public FitSettings Read(Call call)
    {
        var defaults = new FitSettings();
        return new()
        {
            Weights = call.Get(_weights),
            WeightsById = call.GetPairs(_weightsById),
            RobustBp = call.Get(_robustBp) ?? (call.Get(_robust) ? DefaultRobustBp : null),
            OutlierBp = call.Get(_outlierBp) is double.PositiveInfinity ? null : call.Get(_outlierBp) ?? defaults.OutlierBp,
            KnotYears = call.Has(_knots) ? [.. (call.Get(_knots) ?? []).OfType<double>()] : null,
            KnotCount = call.Get(_knotCount),
            Degree = call.Get(_degree) ?? defaults.Degree,
            Smoothing = call.Get(_smoothing),
            LongForward = call.Get(_longForward),
            Bounds = call.GetPairs(_bounds),
            Start = call.GetPairs(_start),
        };
    }

    private static bool IsNone(string text) => text.Trim().ToLowerInvariant() is "off" or "none";

    private static double? KnotYears(string text) => IsNone(text) ? null
        : Tenor.TryParse(text, out var tenor) ? (tenor.Months / 12.0) + (tenor.Days / 365.0)
        : Literal.Number(text);

    private static (double, double) Range(string text) => text.Split(':') is [var low, var high]
        ? (Literal.Number(low), Literal.Number(high))
        : (Literal.Number(text), Literal.Number(text));
}
