using CurveEngine.Curves.Forms;

namespace CurveEngine.Fitting;

/// <summary>The bounds of a form's parameters: the user's where given, and else the form's own.</summary>
internal sealed class ParameterBounds
{
    private readonly IReadOnlyList<FormParameter> _parameters;
    private readonly FitSettings _settings;

    public ParameterBounds(CurveForm form, FitSettings settings)
    {
        (_parameters, _settings) = (form.Parameters, settings);
        (Lower, Upper) = (new double[_parameters.Count], new double[_parameters.Count]);
        IsDecay = [.. _parameters.Select(parameter => parameter.DecayTrials is not null)];
        Reset(hasNegativeRates: false);
    }

    public int Count => Lower.Length;

    public double[] Lower { get; }

    public double[] Upper { get; }

    public bool[] IsDecay { get; }

    public void Reset(bool hasNegativeRates)
    {
        for (var k = 0; k < Lower.Length; k++)
        {
            var parameter = _parameters[k];
            (Lower[k], Upper[k]) = _settings.Bounds.TryGetValue(parameter.Name, out var given)
                ? given
                : ((hasNegativeRates ? parameter.LowerWithNegativeRates : null) ?? parameter.Lower, parameter.Upper);
        }
    }

    public double Clamp(int k, double value) => Math.Clamp(value, Lower[k], Upper[k]);

    /// <summary>Whether a parameter is on a bound that stops it falling (a positive push) or rising (a negative one).</summary>
    public bool Holds(int k, double value, double push) => (value <= Lower[k] && push >= 0) || (value >= Upper[k] && push <= 0);
}
