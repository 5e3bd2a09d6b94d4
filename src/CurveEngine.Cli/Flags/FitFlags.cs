using System.CommandLine;
using CurveEngine.Dates;
using CurveEngine.Fitting;

namespace CurveEngine.Cli.Flags;

/// <summary>The flags of the least-squares methods.</summary>
internal sealed class FitFlags(Command command)
{
    private const double UsualRobustBp = 3;

    private readonly Option<FitWeights?> _weights = command.AddChoice<FitWeights>(
        "--weights", "What a fit divides each price error by; duration by default, and equal for gsec-spline.");

    private readonly Option<(string Name, double Value)[]> _weightsById =
        command.AddPairs("--weights-by-id", "ID=FACTOR", "A further factor on one instrument's error.", Flag.Number);

    private readonly Option<bool> _robust =
        command.AddSwitch("--robust", $"Count errors beyond about {UsualRobustBp} bp in proportion, not squared.");

    private readonly Option<double?> _robustBp = command.AddNumber("--robust-bp", "BP", "--robust, with another scale.");

    private readonly Option<double?> _outlierBp = command.AddFlag<double?>(
        "--outlier-bp", "BP|off", "Leave out a quote over this far, and ten robust deviations, from the fit; 50 by default.",
        text => IsNone(text) ? double.PositiveInfinity : Flag.Number(text));

    private readonly Option<double?[]> _knots = command.AddList(
        "--knot-years", "YEARS,...|none", "A spline's inner knots; by default they are placed by the maturities.", KnotYears);

    private readonly Option<int?> _knotCount = command.AddCount("--knot-count", "How many inner knots to place.", least: 0);

    private readonly Option<int?> _degree =
        command.AddCount("--degree", "The degree of a polynomial or exponential spline; 3 by default.", most: 3);

    private readonly Option<double?> _smoothing =
        command.AddNumber("--smoothing", "WEIGHT", "The weight of the smoothing spline's penalty on rough forwards.");

    private readonly Option<bool> _longForward =
        command.AddSwitch("--long-forward", "Make an exponential spline's forward tend to its parameter m.");

    private readonly Option<(string Name, (double, double) Value)[]> _bounds = command.AddPairs(
        "--bounds", "NAME=LOW:HIGH", "Bound a parameter, or fix it with one value, as theta_years=2.", Range);

    private readonly Option<(string Name, double Value)[]> _start =
        command.AddPairs("--fit-start", "NAME=VALUE", "Start a parameter here, with no search of many starts.", Flag.Number);

    public FitSettings Read(Invocation call)
    {
        var usual = new FitSettings();
        return new()
        {
            Weights = call.Get(_weights),
            WeightsById = call.GetPairs(_weightsById),
            RobustBp = call.Get(_robustBp) ?? (call.Get(_robust) ? UsualRobustBp : null),
            OutlierBp = call.Get(_outlierBp) is double.PositiveInfinity ? null : call.Get(_outlierBp) ?? usual.OutlierBp,
            KnotYears = call.Has(_knots) ? [.. (call.Get(_knots) ?? []).OfType<double>()] : null,
            KnotCount = call.Get(_knotCount),
            Degree = call.Get(_degree) ?? usual.Degree,
            Smoothing = call.Get(_smoothing),
            LongForward = call.Get(_longForward),
            Bounds = call.GetPairs(_bounds),
            Start = call.GetPairs(_start),
        };
    }

    private static bool IsNone(string text) => text.Trim().ToLowerInvariant() is "off" or "none";

    private static double? KnotYears(string text) => IsNone(text) ? null
        : Tenor.TryParse(text, out var tenor) ? (tenor.Months / 12.0) + (tenor.Days / 365.0)
        : Flag.Number(text);

    private static (double, double) Range(string text) =>
        text.Split(':') is [var low, var high] ? (Flag.Number(low), Flag.Number(high)) : (Flag.Number(text), Flag.Number(text));
}
