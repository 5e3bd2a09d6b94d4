using ScottPlot;

namespace CurveEngine.Cli.Plots;

/// <summary>Okabe and Ito's colours, which colour-blind readers can tell apart.</summary>
internal static class PlotColors
{
    public static readonly Color Blue = Color.FromHex("#0072B2");
    public static readonly Color Green = Color.FromHex("#009E73");
    public static readonly Color Orange = Color.FromHex("#E69F00");
    public static readonly Color Red = Color.FromHex("#D55E00");
    public static readonly Color Ink = Color.FromHex("#333333");

    private static readonly Color[] Series = [Blue, Red, Green, Color.FromHex("#CC79A7"), Orange, Color.FromHex("#56B4E9")];

    public static Color OfSeries(int index) => Series[index % Series.Length];
}
