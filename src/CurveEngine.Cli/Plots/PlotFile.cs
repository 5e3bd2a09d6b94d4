using CurveEngine.Calibration;
using CurveEngine.Rates;
using ScottPlot;
using SkiaSharp;

namespace CurveEngine.Cli.Plots;

/// <summary>A plot across the whole picture, with its share of the height.</summary>
internal sealed record PlotPanel(Plot Plot, int HeightPct = 100);

/// <summary>Where <c>--plot</c> saves its picture. The name's ending gives the format.</summary>
internal sealed record PlotFile(string Path, bool IsSvg)
{
    private const int Width = 1200;
    private const int Height = 800;

    /// <summary>A bare Linux machine names no default font, and its first may have no Latin letters.</summary>
    private static readonly string[] PreferredFonts =
        ["Segoe UI", "Helvetica Neue", "Arial", "DejaVu Sans", "Liberation Sans", "Noto Sans", "Open Sans"];

    public static PlotFile Parse(string path) => System.IO.Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".png" => new(path, IsSvg: false),
        ".svg" => new(path, IsSvg: true),
        _ => throw new InputException($"'{path}' does not end in .png or .svg"),
    };

    public void Save(CurveFit fit, Compounding compounding, Terminal terminal) =>
        Save(() => CurvePlot.Panels(fit, compounding), terminal);

    /// <summary>Saves panels from top to bottom. They are made here, since a plot takes its font when it is made.</summary>
    public void Save(Func<PlotPanel[]> makePanels, Terminal terminal)
    {
        if (Font() is { } font)
            Fonts.Default = font;
        else
            terminal.Warn("this machine has no fonts, so the plot has no labels; install one, such as fonts-dejavu-core");

        var panels = makePanels();
        void Draw(SKCanvas canvas)
        {
            canvas.Clear(SKColors.White);
            var top = 0;
            foreach (var (plot, heightPct) in panels)
            {
                var bottom = top + (Height * heightPct / 100);
                plot.RenderManager.ClearCanvasBeforeEachRender = false;
                plot.Render(canvas, new PixelRect(0, Width, bottom, top));
                top = bottom;
            }
        }

        try
        {
            File.WriteAllBytes(Path, IsSvg ? Svg(Draw) : Png(Draw));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"--plot: {Path} cannot be written: {error.Message}", error);
        }
        finally
        {
            foreach (var panel in panels)
                panel.Plot.Dispose();
        }
    }

    private static string? Font()
    {
        static bool HasLetters(string family)
        {
            using var face = SKTypeface.FromFamilyName(family);
            return face?.GetGlyph('a') > 0;
        }

        string[] families = [.. SKFontManager.Default.FontFamilies];
        return PreferredFonts.Intersect(families).Concat(families).FirstOrDefault(HasLetters);
    }

    private static byte[] Png(Action<SKCanvas> draw)
    {
        using var surface = SKSurface.Create(new SKImageInfo(Width, Height));
        draw(surface.Canvas);
        using var image = surface.Snapshot();
        using var data = image.Encode(SKEncodedImageFormat.Png, quality: 100);
        return data.ToArray();
    }

    private static byte[] Svg(Action<SKCanvas> draw)
    {
        using var stream = new MemoryStream();
        using (var canvas = SKSvgCanvas.Create(new SKRect(0, 0, Width, Height), stream))
            draw(canvas);
        return stream.ToArray();
    }
}
