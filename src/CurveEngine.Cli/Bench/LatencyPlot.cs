using System.Globalization;
using CurveEngine.Cli.Plots;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace CurveEngine.Cli.Bench;

/// <summary>Latency by percentile on a log scale, with a colour for each case. The floor is dashed.</summary>
internal static class LatencyPlot
{
    /// <summary>Lines are set apart over this share of the room between two percentiles, to keep whiskers distinct.</summary>
    private const double Stagger = 0.3;

    public static void Save(IReadOnlyList<Outcome> outcomes, PlotFile file, Terminal terminal) =>
        file.Save(() => [new(Of(outcomes))], terminal);

    private static Plot Of(IReadOnlyList<Outcome> outcomes)
    {
        var plot = new Plot();
        foreach (var (index, outcome) in outcomes.Index())
        {
            var (color, shift) = (PlotColors.OfSeries(index), Stagger * (((index + 0.25) / outcomes.Count) - 0.5));
            Draw(plot, outcome.Engine, shift, color).LegendText = $"{outcome.Case}";
            if (outcome.Floor.Count == 0)
                continue;
            var floor = Draw(plot, outcome.Floor, shift + (Stagger / 2 / outcomes.Count), color);
            (floor.LinePattern, floor.MarkerShape, floor.LegendText) = (LinePattern.Dashed, MarkerShape.OpenCircle, "its floor");
        }

        plot.Axes.Bottom.TickGenerator =
            new NumericManual([.. Percentiles.Ranks.Select((rank, place) => new Tick(place, rank.Label))]);
        plot.Axes.Left.TickGenerator = new NumericManual(
        [
            .. from power in Enumerable.Range(0, 9)
               from lead in (int[])[1, 2, 5]
               let us = lead * Math.Pow(10, power)
               select new Tick(Math.Log10(us), us.ToString("N0", CultureInfo.InvariantCulture)),
        ]);
        plot.Title($"Tick to subscriber: the median of {outcomes[0].Engine.Count} rounds, with the lowest and the highest");
        plot.YLabel("µs from the tick's scheduled moment");
        plot.ShowLegend(Edge.Right);
        return plot;
    }

    private static ScottPlot.Plottables.Scatter Draw(Plot plot, IReadOnlyList<Round> rounds, double shift, Color color)
    {
        List<Coordinates> medians = [];
        foreach (var (place, rank) in Percentiles.Ranks.Index())
        {
            var spread = Spread.Of(rounds, round => rank.Us(round.Latencies[Stage.Total]));
            var whisker = plot.Add.Line(place + shift, Math.Log10(spread.Low), place + shift, Math.Log10(spread.High));
            whisker.Color = color.WithAlpha(0.5);
            medians.Add(new(place + shift, Math.Log10(spread.Median)));
        }

        var line = plot.Add.Scatter(medians, color);
        (line.LineWidth, line.MarkerSize) = (2, 7);
        return line;
    }
}
