using CurveEngine.Curves;
using CurveEngine.Curves.Forms;

namespace CurveEngine.Pricing;

/// <summary>The working copy of a curve, which solvers write and claim tables read.</summary>
internal sealed class CurveState(DateOnly date, IReadOnlyList<TurnPeriod> turns)
{
    private double[] _parameters = [0];

    public DateOnly Date => date;

    public IReadOnlyList<TurnPeriod> Turns => turns;

    /// <summary>The curve that this one is a spread over.</summary>
    public CurveState? Base { get; set; }

    public CurveForm Form { get; private set; } = new LogLinearForm([1]);

    public ReadOnlySpan<double> Parameters => _parameters;

    /// <summary>Rises with every write, so that readers can tell when their discount factors are old.</summary>
    public long Version { get; private set; }

    /// <summary>Collects the gradient of a solver's objective.</summary>
    public double[] Gradient { get; private set; } = [0];

    /// <summary>Collects the gradient of a portfolio's value.</summary>
    public double[] Exposure { get; private set; } = [0];

    public void Reshape(CurveForm form)
    {
        var count = form.Parameters.Count;
        (Form, _parameters, Gradient, Exposure) = (form, new double[count], new double[count], new double[count]);
        Version++;
    }

    public Span<double> Write()
    {
        Version++;
        return _parameters;
    }

    public double YearsTo(double day) => (day - date.DayNumber) / 365;
}
