using CurveEngine.GSec;
using CurveEngine.Pricing;

namespace CurveEngine.Curves.Forms;

/// <summary>Makes a form again from the name and the shape under which it was sent or stored.</summary>
internal static class FormNames
{
    /// <summary>Null for a name that this version does not know. The day is read only for a form that counts dates.</summary>
    public static CurveForm? Of(string name, int degree, double[] knots, Func<PricingDay> day) => name switch
    {
        "svensson" => SvenssonForm.Svensson(End(knots)),
        "nelson-siegel" => SvenssonForm.NelsonSiegel(End(knots)),
        "log-discount-b-spline" => new LogSplineForm(knots, smoothing: 0),
        "discount-b-spline" => new DiscountSplineForm(knots, degree, isExponential: false, endsAtZero: false),
        "exponential-b-spline" => new DiscountSplineForm(knots, degree, isExponential: true, endsAtZero: false),
        "exponential-b-spline-to-zero" => new DiscountSplineForm(knots, degree, isExponential: true, endsAtZero: true),
        GsecSplineForm.FormName => GsecSplineForm.On(day(), knots, penaltyScale: 0),
        _ when Names.All<Interpolation>().Contains(name) => NodeForm.Of(Names.Parse<Interpolation>(name, "form"), knots),
        _ => null,
    };

    private static double? End(double[] knots) => knots is [.., var last] ? last : null;
}
