using CurveEngine.Calibration;
using CurveEngine.Dates;
using CurveEngine.Rates;
using ScottPlot;
using static CurveEngine.Cli.Plots.PlotColors;

namespace CurveEngine.Cli.Plots;

/// <summary>A fit as two panels over one axis of time: its curves with the quotes, and the quotes' errors.</summary>
internal static class CurvePlot
{
    private const int MaxSamples = 1500;
    private const float CurveWidth = 2;
    private const float QuoteSize = 5;

    /// <summary>Keeps the rounding noise of an exact curve from filling the panel.</summary>
    private const double MinErrorRangeBp = 1;

    public static PlotPanel[] Panels(CurveFit fit, Compounding compounding)
    {
        var (rates, errors) = (Rates(fit, compounding), Errors(fit));
        rates.Layout.Fixed(new PixelPadding(left: 80, right: 20, bottom: 30, top: 50));
        errors.Layout.Fixed(new PixelPadding(left: 80, right: 20, bottom: 55, top: 10));
        return [new(rates, HeightPct: 70), new(errors, HeightPct: 30)];
    }

    private static Plot Rates(CurveFit fit, Compounding compounding)
    {
        var (curve, plot) = (fit.Curve, new Plot());
        var (first, last) = (CurveReadout.FirstSoundDate(fit), fit.Pillars.Last());
        var step = 1 + (first.DaysUntil(last) / MaxSamples);
        DateOrTenor[] dates = [.. Enumerable.Range(0, first.DaysUntil(last) / step).Select(k => first.AddDays(k * step)), last];
        var points = new CurveReadout { At = dates, Compounding = compounding }.Points(curve);
        void Draw(string name, Color color, Func<CurvePoint, double?> ratePct)
        {
            var line = plot.Add.ScatterLine(Places(points.Select(point => (point.Years, ratePct(point)))), color);
            (line.LegendText, line.LineWidth) = (name, CurveWidth);
        }

        Draw("forward", Orange, point => point.ForwardPct);
        Draw("zero", Blue, point => point.ZeroPct);
        Draw("par", Green, point => point.ParPct);
        Dots(plot, fit, fit.Instruments, one => one.YieldPct, Ink, "quoted yield");
        plot.Axes.AutoScale();
        var limits = plot.Axes.GetLimits();
        Dots(plot, fit, fit.Unused, one => one.YieldPct, Red, "left out").MarkerShape = MarkerShape.OpenCircle;

        plot.Title(FormattableString.Invariant(
            $"{curve.Market} on {curve.Date:O}: {Names.Of(fit.Method)}, {fit.Used} quotes, error {fit.RmseBp:F2} bp"));
        plot.YLabel($"% (zero and forward: {Names.Of(compounding)})");
        plot.ShowLegend(Alignment.UpperCenter, Orientation.Horizontal);
        var legendRoom = 0.1 * limits.VerticalSpan;
        plot.Axes.SetLimits(0, EndYears(fit), limits.Bottom, limits.Top + legendRoom);
        return plot;
    }

    private static Plot Errors(CurveFit fit)
    {
        var plot = new Plot();
        plot.Add.HorizontalLine(0, 1, Ink);
        Dots(plot, fit, fit.Instruments, one => one.ErrorBp, Ink, name: "");
        Dots(plot, fit, fit.Unused, one => one.ErrorBp, Red, name: "").MarkerShape = MarkerShape.OpenCircle;
        var rangeBp = 1.15 * Math.Max(MinErrorRangeBp, fit.Instruments.Max(one => Math.Abs(one.ErrorBp)));
        plot.Axes.SetLimits(0, EndYears(fit), -rangeBp, rangeBp);
        plot.XLabel("years");
        plot.YLabel("bp rich");
        return plot;
    }

    private static double EndYears(CurveFit fit) => 1.02 * fit.Curve.YearsTo(fit.Pillars.Last());

    private static Coordinates[] Places(IEnumerable<(double Years, double? Value)> points) =>
        [.. points.Where(point => point.Value is not null).Select(point => new Coordinates(point.Years, point.Value ?? 0))];

    private static ScottPlot.Plottables.Scatter Dots(
        Plot plot, CurveFit fit, IReadOnlyList<FittedInstrument> quotes, Func<FittedInstrument, double?> value,
        Color color, string name)
    {
        var places = Places(quotes.Select(one => (fit.Curve.Date.YearsUntil(one.Maturity), value(one))));
        var dots = plot.Add.ScatterPoints(places, color);
        (dots.LegendText, dots.MarkerSize) = (quotes.Count > 0 ? name : "", QuoteSize);
        return dots;
    }
}
