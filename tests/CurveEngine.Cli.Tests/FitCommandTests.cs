using System.Text.Json;
using static CurveEngine.Tests.TestFiles;

namespace CurveEngine.Cli.Tests;

public class FitCommandTests
{
    private const string Notes = "fit {} --settle 2003-08-28";

    /// <summary>Annual par bonds over years of 365 days, so that dates give the textbook's whole periods.</summary>
    private const string AnnualPar =
        "type,maturity,rate,frequency\npar,1Y,2.0,1\npar,2Y,2.6,1\npar,3Y,3.1,1\n";

    private static readonly string NotesFile = Sample("treasury-2003-08-28.csv");

    [SkippableFact]
    public void A_default_fit_of_FedInvest_uses_324_bonds_and_lists_every_other_row()
    {
        var path = Shared("data/treasury/fedinvest-2024-02-07.csv");
        var fit = Run.Json("fit {} --date 2024-02-07 --strict --at 1Y,2Y,5Y,10Y,20Y,30Y", path);
        Assert.Equal(("2024-02-08", "svensson", 324), (fit.Text("curve_date"), fit.Text("method"), fit.Number("used")));
        Assert.InRange(fit.Number("rmse_bp"), 4.09, 4.10);
        fit.AssertColumn("points", "zero_pct", [4.804, 4.363, 4.017, 4.149, 4.402, 4.407], 0.003);

        var lines = File.ReadAllLines(path);
        Assert.Equal(lines.Length, fit.Rows("instruments").Length + fit.Rows("excluded").Length);
        Assert.All(fit.Rows("excluded"), row =>
        {
            Assert.StartsWith($"{row.Text("id")},", lines[(int)row.Number("line") - 1], StringComparison.Ordinal);
            Assert.NotEmpty(row.Text("reason") ?? "");
        });
        var table = Run.Of("fit {}", path).Out;
        Assert.All(lines, line => Assert.Contains(line[..9], table, StringComparison.Ordinal));
    }

    [SkippableFact]
    public void A_real_strip_reprices_every_quote_that_it_uses()
    {
        var fit = Run.Json("fit {} --market usd-libor", Shared("data/money-market/eurodollar-2011-12-13.csv"));
        fit.AssertColumn("instruments", "error_bp", new double[(int)fit.Number("used")]);
        Assert.Contains("overlaps the futures", fit.Row("excluded", "SWAP2Y").Text("reason"), StringComparison.Ordinal);
    }

    [SkippableFact]
    public void A_SOFR_curve_gives_its_swap_quotes_back_as_par_rates()
    {
        var fit = Run.Json(
            "fit {} --market usd-sofr --at 2026-07-22,1Y,10Y", Shared("data/money-market/sofr-ois-2026-07-21.csv"));
        double Quoted(string maturity) =>
            fit.Rows("instruments").Single(row => row.Text("maturity") == maturity).Number("yield_pct");
        var points = fit.Rows("points");
        Assert.True(points[0].IsNull("par_pct"));
        Assert.Equal(Quoted("2027-07-23"), points[1].Number("par_pct"), 1e-8);
        Assert.Equal(Quoted("2036-07-23"), points[2].Number("par_pct"), 1e-8);
    }

    [Theory]
    [InlineData("none", 0.74040908, 0.58397628)]
    [InlineData("ho-lee:0.01", 0.74200394, 0.59067394)]
    [InlineData("hull-white:100bp:0.03", 0.74183398, 0.58948794)]
    public void The_strip_of_1998_gives_its_published_factors(string convexity, double in2003, double in2007) => Run
        .Json($"fit {{}} --market usd-libor --convexity {convexity} --at 1998-06-17,2003-06-18,2007-03-21",
            Sample("eurodollar-1998-05-28.csv"))
        .AssertColumn("points", "discount_factor", [0.99749414, in2003, in2007], 1e-8);

    [Theory]
    [InlineData("polynomial-spline --weights equal --degree 1 --knot-years 5 --outlier-bp off", 0.9378, 24.29)]
    [InlineData("polynomial-spline --weights equal --knot-years none", 0.5227, 10.39)]
    [InlineData("polynomial-spline --weights equal --knot-count 0", 0.5227, 10.39)]
    [InlineData("polynomial-spline --knot-years 5Y", 0.3396, 4.21)]
    [InlineData("polynomial-spline --weights equal --knot-years 5,10", 0.2959, 4.55)]
    [InlineData("exponential-spline --weights equal --knot-years 5 --bounds m=0.05", 0.3391, 4.52)]
    [InlineData("nelson-siegel --weights equal", 0.4309, 6.98)]
    public void The_flags_of_a_fit_give_the_published_errors(string flags, double priceRmse, double yieldRmseBp)
    {
        var fit = Run.Json($"{Notes} --method {flags}", NotesFile);
        Assert.Equal(priceRmse, fit.Number("price_rmse"), 0.001);
        Assert.Equal(yieldRmseBp, fit.Number("yield_rmse_bp"), 0.05);
    }

    [Fact]
    public void Each_piece_of_a_spline_is_the_discount_function_on_its_range()
    {
        var fit = Run.Json($"{Notes} --method polynomial-spline --knot-years 5 --at 4Y,9Y", NotesFile);
        Assert.Equal(2, fit.Rows("pieces").Length);
        foreach (var (piece, point) in fit.Rows("pieces").Zip(fit.Rows("points")))
        {
            var value =
                Enumerable.Range(0, 4).Sum(power => piece.Number($"power_{power}") * Math.Pow(point.Number("years"), power));
            Assert.Equal(point.Number("discount_factor"), value, 1e-9);
        }
    }

    [Theory]
    [InlineData("--exclude T-3.625-2013-05,T-7.5-2016-11", 31)]
    [InlineData("--max-maturity 2016-01-01", 30)]
    [InlineData("--min-days 1100", 32)]
    [InlineData("--method bootstrap --only T-2.375-2006-08,T-7.5-2016-11", 2)]
    public void What_a_filter_leaves_out_is_listed_and_still_priced(string flags, int used)
    {
        var fit = Run.Json($"{Notes} {flags}", NotesFile);
        Assert.Equal((used, 33 - used, 33 - used), (fit.Number("used"), fit.Rows("excluded").Length, fit.Rows("unused").Length));
    }

    [Theory]
    [InlineData("--robust")]
    [InlineData("--weights-by-id T-3.625-2013-05=0.01")]
    public void A_dear_bond_pulls_less_when_it_counts_for_less(string flags)
    {
        double ErrorBp(string more) =>
            Run.Json($"{Notes} --method b-spline {more}", NotesFile).Row("instruments", "T-3.625-2013-05").Number("error_bp");
        Assert.True(ErrorBp(flags) > ErrorBp("") + 0.5);
    }

    [Fact]
    public void Points_and_forwards_follow_the_compounding()
    {
        using var file = new TempFile(AnnualPar);
        var fit = Run.Json("fit {} --market de-bund --settle 2021-01-04 --compounding annual --at pillars --forward-grid", file);
        Assert.Equal(["2022-01-04", "2023-01-04", "2024-01-04"], fit.Rows("points").Select(point => point.Text("date")));
        fit.AssertColumn("points", "discount_factor", [0.980392, 0.949815, 0.911895]);
        fit.AssertColumn("points", "zero_pct", [2, 2.607847, 3.122099]);
        fit.AssertColumn("points", "par_pct", [2, 2.6, 3.1]);
        fit.AssertColumn("forwards", "zero_pct", [3.219316, 3.687770, 4.158349]);
        fit.AssertColumn("forwards", "par_pct", [3.219316, 3.679269, 4.158349]);
    }

    [Theory]
    [InlineData("--forward 1Y:2023-01-04", "1Y:2023-01-04")]
    [InlineData("--at 1Y,2Y --forward-tenor 1Y", "1Y:2Y 2Y:3Y")]
    [InlineData("--at 1Y,2Y,3Y --forward-from 1Y", "1Y:2Y 1Y:3Y")]
    public void Each_view_of_forwards_names_its_periods(string flags, string periods)
    {
        using var file = new TempFile(AnnualPar);
        var rows = Run.Json($"fit {{}} --market de-bund --settle 2021-01-04 {flags}", file).Rows("forwards");
        Assert.Equal(periods, string.Join(' ', rows.Select(row => $"{row.Text("start")}:{row.Text("end")}")));
        Assert.Equal(100 * Math.Log(1.03219316), rows[0].Number("zero_pct"), 1e-6);
    }

    [Fact]
    public void Reading_outside_the_quotes_is_flagged()
    {
        var run = Run.Of($"{Notes} --at 1Y,5Y,20Y --format json", NotesFile);
        Assert.Contains("poorly determined before its shortest maturity, 2006-08-15: at 1Y", run.Error, StringComparison.Ordinal);
        Assert.Equal([true, false, true], JsonElement.Parse(run.Out).Rows("points").Select(point => point.Flag("extrapolated")));
        Assert.Equal(["3Y", "5Y", "7Y", "10Y"], Run.Json(Notes, NotesFile).Rows("points").Select(point => point.Text("at")));
    }

    [SkippableFact]
    public void Unmarked_callable_and_linked_bonds_draw_a_warning() => Assert.Contains(
        "look for callable", Run.Of(Notes, Shared("spec/tables/treasury-2003-08-28-mixed.csv")).Error, StringComparison.Ordinal);

    [Fact]
    public void Fixings_price_a_running_future_and_a_gap_is_named()
    {
        const string Line = "fit {} --market usd-sofr --date 2024-06-26 --at 2024-09-18 --fixings {}";
        const string Fixings = "date,rate\n2024-06-18,5.33\n2024-06-20,5.32\n2024-06-21,5.31\n2024-06-25,5.33\n";
        using TempFile quotes = new("id,type,price\nSR3M4,future,94.65\n");
        using TempFile gap = new(Fixings), all = new($"{Fixings}2024-06-24,5.31");
        Run.Json(Line, quotes, all).AssertColumn("points", "discount_factor", [0.9876773179], 1e-9);
        Run.Of(Line, quotes, gap).AssertFails(2, "the fixing of 2024-06-24 is missing");
    }

    [Fact]
    public void Forwards_are_flat_between_meetings()
    {
        using var quotes = new TempFile("type,maturity,rate\nois,1M,4.3\nois,3M,4.1\n");
        var fit = Run.Json(
            "fit {} --market usd-sofr --date 2025-04-10 --meetings 2025-06-02 --at 2025-04-20,2025-05-30,2025-06-03", quotes);
        var forwards = fit.Rows("points").Select(point => point.Number("forward_pct")).ToArray();
        Assert.Equal(forwards[0], forwards[1], 1e-9);
        Assert.Equal(100 * (forwards[2] - forwards[1]) * 360 / 365, Assert.Single(fit.Rows("meetings")).Number("move_bp"), 0.02);
    }

    [Fact]
    public void A_base_curve_discounts_the_swaps_though_its_ids_are_the_same()
    {
        const string Line = "fit {} --market usd-libor --date 2019-06-03 --at 5Y";
        using TempFile swaps = new("id,type,maturity,rate\n2Y,swap,2Y,2\n5Y,swap,5Y,4\n");
        using TempFile low = new("id,type,maturity,rate\n2Y,ois,2Y,0\n5Y,ois,5Y,0\n");
        static double ZeroPct(JsonElement fit) => fit.Rows("points")[0].Number("zero_pct");
        var alone = Run.Json(Line, swaps);
        var onLow = Run.Json($"{Line} --discount-curve {{}} --base-market usd-sofr", swaps, low);
        Assert.Equal(ZeroPct(alone), ZeroPct(Run.Json($"{Line} --discount-curve {{}}", swaps, swaps)), 1e-8);

        // With no discounting, a swap's rate is the plain mean of its forwards, which compound quarterly.
        Assert.Equal(400 * Math.Log(1.01), ZeroPct(onLow), 0.015);
        Assert.True(ZeroPct(alone) > ZeroPct(onLow) + 0.05);
        onLow.AssertColumn("instruments", "yield_pct", [2, 4]);
    }

    [Fact]
    public void A_quote_that_the_curve_refuses_is_a_rejected_row()
    {
        using var file = new TempFile("id,type,maturity,rate\nA,par,1Y,2\nB,par,2Y,5000\n");
        Assert.Equal(3, Run.Json("fit {} --date 2024-02-07", file).Row("excluded", "B").Number("line"));
        Run.Of("fit {} --date 2024-02-07 --strict", file).AssertFails(2, "line 3 (B)");
    }

    [Theory]
    [InlineData("--method bootstrap", 3, "T-3-2008-02")]
    [InlineData("--only T-2.375-2006-08", 3, "too few quotes")]
    [InlineData("--min-quotes 40", 3, "at least 40")]
    [InlineData("--interpolation cubic-zero", 2, "applies to method bootstrap")]
    [InlineData("--knot-years 5", 2, "takes no knots")]
    [InlineData("--at 2001-01-01", 2, "before the curve's date")]
    [InlineData("--at soon", 2, "--at: 'soon' is neither a date")]
    [InlineData("--forward 5Y", 2, "not a start and an end")]
    [InlineData("--forward 5Y:2Y", 2, "is not after its start")]
    [InlineData("--bounds theta_years", 2, "is not NAME=LOW:HIGH")]
    [InlineData("--fit-start b0_pct=1,b0_pct=2", 2, "b0_pct is given twice")]
    [InlineData("--turns-bp 26=5", 2, "'26' is not a year")]
    [InlineData("--base-market usd-sofr", 2, "needs --discount-curve")]
    [InlineData("--plot curve.gif", 2, "does not end in .png or .svg")]
    [InlineData("--plot no/such/folder/curve.png", 2, "cannot be written")]
    [InlineData("--from 2003-01-01", 2, "--settle is for one day's file")]
    public void A_failure_has_its_exit_code_and_cause(string flags, int code, string message) =>
        Run.Of($"{Notes} {flags}", NotesFile).AssertFails(code, message);

    [SkippableFact]
    public void A_plot_is_a_picture_of_the_format_that_its_name_gives()
    {
        using TempFile png = new("", "curve.png"), svg = new("", "curve.SVG");
        Run.Json($"{Notes} --plot {{}}", NotesFile, png);
        using var picture = SkiaSharp.SKBitmap.Decode($"{png}");
        Assert.Equal((1200, 800), (picture.Width, picture.Height));
        Assert.All(
            new[] { "#0072B2", "#009E73", "#E69F00" },
            line => Assert.InRange(picture.Pixels.Count(SkiaSharp.SKColor.Parse(line).Equals), 300, 10_000));

        var run = Run.Of($"{Notes} --plot {{}}", NotesFile, svg);
        Skip.If(run.Error.Contains("no fonts", StringComparison.Ordinal), "This machine has no fonts.");
        var text = System.Xml.Linq.XDocument.Load($"{svg}").Root?.Value;
        Assert.All(["zero", "par", "forward", "33 quotes"], label => Assert.Contains(label, text, StringComparison.Ordinal));
    }
}
