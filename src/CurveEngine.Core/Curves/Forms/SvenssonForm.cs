namespace CurveEngine.Curves.Forms;

/// <summary>
/// Nelson-Siegel (one hump) and Svensson (two): the betas in percent, and then each hump's decay time. Quotes hardly settle
/// the level that the formula tends to, so a fitted curve has an end, past which its zero rate is flat.
/// </summary>
internal sealed class SvenssonForm : CurveForm
{
    private readonly double _endYears;

    private SvenssonForm(int humps, double? endYears)
    {
        double[] trialYears = [0.1, 0.2, 0.35, 0.6, 1, 1.6, 2.5, 4, 6, 9, 13, 20, 30];
        string[] decays = ["theta_years", "nu_years"];
        (Humps, _endYears, KnotYears) = (humps, endYears ?? double.PositiveInfinity, endYears is { } end ? [end] : []);
        Parameters =
        [
            new("b0_pct", 0, 100) { LowerWithNegativeRates = -100 },
            .. Enumerable.Range(1, humps + 1).Select(k => new FormParameter($"b{k}_pct", -100, 100)),
            .. decays.Take(humps).Select(name => new FormParameter(name, trialYears[0], trialYears[^1], trialYears)),
        ];
    }

    public override string Name => Humps == 1 ? "nelson-siegel" : "svensson";

    public override IReadOnlyList<FormParameter> Parameters { get; }

    public override IReadOnlyList<double> KnotYears { get; }

    public int Humps { get; }

    public static SvenssonForm NelsonSiegel(double? endYears = null) => new(1, endYears);

    public static SvenssonForm Svensson(double? endYears = null) => new(2, endYears);

    public override CurveValue At(ReadOnlySpan<double> parameters, double years)
    {
        if (years > _endYears)
        {
            var zero = -At(parameters, _endYears).LogDiscount / _endYears;
            return new(-zero * years, zero);
        }

        var (integralPct, forwardPct) = (parameters[0] * years, parameters[0]);
        for (var hump = 0; hump < Humps; hump++)
        {
            var (slope, beta, decay) = (hump == 0 ? parameters[1] : 0, parameters[2 + hump], parameters[2 + Humps + hump]);
            var fade = Math.Exp(-years / decay);
            integralPct += ((slope + beta) * decay * (1 - fade)) - (beta * years * fade);
            forwardPct += (slope + (beta * years / decay)) * fade;
        }

        return new(-integralPct / 100, forwardPct / 100);
    }

    public override FormGrid Bind(double[] years) => years.Any(time => time > _endYears)
        ? new FlatTailGrid(this, years, _endYears)
        : new SvenssonGrid(Humps, years);

    public override double[] Flat(double rate) => Humps == 1 ? [100 * rate, 0, 0, 2] : [100 * rate, 0, 0, 0, 2, 10];

    public override IEnumerable<KeyValuePair<string, double>> Describe(double[] parameters)
    {
        for (var k = 0; k < parameters.Length; k++)
            yield return new(Parameters[k].Name, parameters[k]);
        yield return new("short_rate_pct", parameters[0] + parameters[1]);
        if (Humps == 1 && parameters[3] * (1 - (parameters[1] / parameters[2])) is > 0 and < 1000 and var turnYears)
            yield return new("forward_turn_years", turnYears);
    }
}
