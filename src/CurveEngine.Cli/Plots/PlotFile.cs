using CurveEngine.Calibration;
using CurveEngine.Rates;
using ScottPlot;
using SkiaSharp;

namespace CurveEngine.Cli.Plots;

/// <summary>Where <c>fit --plot</c> saves its picture. The name's ending gives the format.</summary>
internal sealed record PlotFile(string Path, bool IsSvg)
{
    private const int Width = 1200;
    private const int Height = 800;
    private const int RatesHeight = 560;

    /// <summary>A bare Linux machine names no default font, and its first may have no Latin letters.</summary>
    private static readonly string[] PreferredFonts =
        ["Segoe UI", "Helvetica Neue", "Arial", "DejaVu Sans", "Liberation Sans", "Noto Sans", "Open Sans"];

    public static PlotFile Parse(string path) => System.IO.Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".png" => new(path, IsSvg: false),
        ".svg" => new(path, IsSvg: true),
        _ => throw new InputException($"'{path}' does not end in .png or .svg"),
    };

    public void Save(CurveFit fit, Compounding compounding, Terminal terminal)
    {
        if (Font() is { } font)
            Fonts.Default = font;
        else
            terminal.Warn("this machine has no fonts, so the plot has no labels; install one, such as fonts-dejavu-core");

        using Plot rates = CurvePlot.Rates(fit, compounding), errors = CurvePlot.Errors(fit);
        rates.Layout.Fixed(new PixelPadding(left: 80, right: 20, bottom: 30, top: 50));
        errors.Layout.Fixed(new PixelPadding(left: 80, right: 20, bottom: 55, top: 10));
        void Draw(SKCanvas canvas)
        {
            canvas.Clear(SKColors.White);
            foreach (var (plot, top, bottom) in new[] { (rates, 0, RatesHeight), (errors, RatesHeight, Height) })
            {
                plot.RenderManager.ClearCanvasBeforeEachRender = false;
                plot.Render(canvas, new PixelRect(0, Width, bottom, top));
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
