using static CurveEngine.Tests.TestFiles;

namespace CurveEngine.Cli.Tests;

public class FitHistoryTests
{
    private static readonly string December = Sample("par-2004-12.csv");

    [Fact]
    public void Each_day_in_range_gets_the_curve_that_it_has_alone()
    {
        var history = Run.Json("fit {} --from 2004-12-02 --to 2004-12-31 --at 10Y --forward 5Y:10Y", December);
        var alone = Run.Json("fit {} --at 10Y", Sample("par-2004-12-31.csv")).Rows("points")[0];
        var points = history.Rows("points");
        Assert.Equal((21, "2004-12-02"), (points.Length, points[0].Text("trade_date")));
        Assert.Equal(alone.Number("discount_factor"), points[^1].Number("discount_factor"));
        Assert.Equal(5.002047, history.Rows("forwards")[^1].Number("par_pct"), 0.01);
    }

    [Fact]
    public void Csv_is_one_long_table()
    {
        var run = Run.Of("fit {} --to 2004-12-02 --at 2Y,10Y --format csv", December);
        Assert.StartsWith("trade_date,curve_date,at,date,years,discount_factor,zero_pct,", run.Out, StringComparison.Ordinal);
        Assert.Equal(
            ["2004-12-01,2004-12-02,2Y", "2004-12-01,2004-12-02,10", "2004-12-02,2004-12-03,2Y", "2004-12-02,2004-12-03,10"],
            run.Lines[1..].Select(line => line[..24]));
        Assert.Equal(1 + 20, Run.Of("fit {} --to 2004-12-02 --table instruments --format csv", December).Lines.Length);
    }

    [Fact]
    public void A_folder_carries_on_past_bad_days_and_bad_files()
    {
        const string Good = "type,maturity,rate\npar,1Y,2\n";
        using var first = new TempFile(Good, "b-2024-02-05.csv");
        var folder = Path.GetDirectoryName($"{first}") ?? "";
        File.WriteAllText(Path.Combine(folder, "2024-02-06.csv"), "id,type,maturity,rate\nA,par,1Y,2\nB,par,12M,3\n");
        File.WriteAllText(Path.Combine(folder, "2024-02-07.csv"), "");
        File.WriteAllText(Path.Combine(folder, "a-2024-02-08.csv"), $"{Good}par,2Y,oops\n");
        File.WriteAllText(Path.Combine(folder, "undated.csv"), Good);

        var history = Run.Json("fit {}", folder);
        Assert.Equal(["2024-02-05", "2024-02-08"], history.Rows("days").Select(day => day.Text("trade_date")));
        Assert.Equal([null, "2024-02-06", "2024-02-07"], history.Rows("failed").Select(day => day.Text("trade_date")).Order());
        Assert.Equal(3, Assert.Single(history.Rows("excluded")).Number("line"));
        Run.Of("fit {} --from 2024-02-06 --to 2024-02-06", folder).AssertFails(3, "no day gives a curve");
        Run.Of("fit {} --strict", folder).AssertFails(2, "2024-02-07.csv");
    }

    [Theory]
    [InlineData("", "holds several days")]
    [InlineData("--from 2005-01-01", "no quotes are dated from --from to --to")]
    [InlineData("--from 2004-12-09 --to 2004-12-01", "is before --from")]
    [InlineData("--from 2004-12-01 --plot a.png", "--plot is for one day's file")]
    [InlineData("--from 2004-12-01 --method svensson --knot-years 5", "takes no knots")]
    public void Bad_usage_exits_2(string flags, string message) => Run.Of($"fit {{}} {flags}", December).AssertFails(2, message);

    [SkippableFact]
    public void All_of_the_Treasurys_par_curves_are_built()
    {
        var run = Run.Of(
            "fit {} --from 1990-01-01 --at 10Y --table summary --format csv",
            Shared("data/published-curves/treasury-par-yields-1990-2024.csv"));
        Assert.Equal(["from,to,curves", "1990-01-02,2024-12-31,8756"], run.Lines);
    }
}
