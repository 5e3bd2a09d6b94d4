using CurveEngine.Bootstrapping;
using CurveEngine.Calibration;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Analytics;

/// <summary>How well one method does on a set of quotes.</summary>
public sealed class MethodScore
{
    private const int MaxFolds = 10;

    private MethodScore(CurveMethod method) => Method = method;

    /// <summary>The method.</summary>
    public CurveMethod Method { get; }

    /// <summary>Its fit to all the quotes, with the in-sample error; null if it gave none.</summary>
    public CurveFit? Fit { get; private init; }

    /// <summary>
    /// The root mean square error of quotes on curves that were built without them. Every tenth by maturity is left out in
    /// turn, but never the first or the last. Null if the rest are too few.
    /// </summary>
    public double? LeaveOutRmseBp { get; private init; }

    /// <summary>The smoothness of the fit's forwards.</summary>
    public ForwardShape? Forwards { get; private init; }

    /// <summary>Why there is no fit, or no leave-out error.</summary>
    public string? Failure { get; private init; }

    /// <summary>
    /// Tries every method, each with those of the definition's settings that it takes. The lowest leave-out error comes first.
    /// </summary>
    public static IReadOnlyList<MethodScore> Compare(
        CurveDefinition definition, TradingDay day, IEnumerable<KeyValuePair<string, Quote>> quotes)
    {
        var given = quotes.ToArray();
        var methods = Enum.GetValues<CurveMethod>();
        definition.Fit.RequireKnownParameters(methods);
        return
        [
            .. methods.Select(method => Of(For(method, definition), day, given))
                .OrderBy(score => score.LeaveOutRmseBp ?? double.PositiveInfinity).ThenBy(score => score.Fit is null),
        ];
    }

    internal static MethodScore Of(CurveDefinition definition, TradingDay day, IEnumerable<KeyValuePair<string, Quote>> quotes)
    {
        var calibrator = new CurveCalibrator([definition], day);
        var refusals = calibrator.SetQuotes(quotes);
        CurveFit? fit = null;
        ForwardShape? forwards = null;
        try
        {
            fit = calibrator.Fit(definition.Name).With(refusals);
            forwards = new ForwardShape(fit.Curve);
            return new(fit.Method) { Fit = fit, Forwards = forwards, LeaveOutRmseBp = LeaveOut(calibrator, fit) };
        }
        catch (CalibrationException error)
        {
            var failure = fit is null ? error.Message : $"with some quotes left out, {error.Message}";
            return new(definition.ChosenMethod) { Fit = fit, Forwards = forwards, Failure = failure };
        }
    }

    private static CurveDefinition For(CurveMethod method, CurveDefinition definition) => definition with
    {
        Method = method,
        Fit = definition.Fit.TakenBy(method),
        Bootstrap = method == CurveMethod.Bootstrap
            ? definition.Bootstrap
            : new BootstrapSettings { TurnsBp = definition.Bootstrap.TurnsBp },
    };

    private static double LeaveOut(CurveCalibrator calibrator, CurveFit fit)
    {
        var (calibrated, block) = (calibrator.Curves[0], calibrator.BlockOf(calibrator.Curves[0]));
        var quotes = calibrated.Quotes.ToArray();
        var inner = fit.Plan.Used.ExceptBy(fit.Summary.Outliers, one => one.Index).Skip(1).SkipLast(1).ToArray();
        if (inner.Length == 0)
            throw new CalibrationException("too few quotes remain");

        List<double> errorsBp = [];
        foreach (var fold in inner.Index().GroupBy(pair => pair.Index % MaxFolds, pair => pair.Item))
        {
            foreach (var one in fold)
                block.Set(calibrated, one.Index, default);
            var curve = calibrator.Fit(calibrated.Name).Curve;
            foreach (var one in fold)
            {
                errorsBp.Add((quotes[one.Index].Level - one.Instrument.LevelOn(curve)) / quotes[one.Index].LevelPerBp);
                block.Set(calibrated, one.Index, quotes[one.Index]);
            }
        }

        return Math.Sqrt(errorsBp.Average(error => error * error));
    }
}
