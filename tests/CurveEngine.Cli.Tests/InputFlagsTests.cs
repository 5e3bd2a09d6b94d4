namespace CurveEngine.Cli.Tests;

public class InputFlagsTests
{
    private const string Note = "id,coupon,maturity,price\nA,4,2030-02-15,99.5\n";

    [Theory]
    [InlineData("--date 2024-02-16", "2024-02-20")]
    [InlineData("--date 2024-02-16 --market de-bund", "2024-02-20")]
    [InlineData("--date 2024-02-16 --market uk-gilt", "2024-02-19")]
    [InlineData("--date 2024-02-16 --holidays 2024-02-20,2024-02-21 --holidays 2024-02-22", "2024-02-23")]
    [InlineData("--date 2024-02-16 --holidays {}", "2024-02-21")]
    [InlineData("--date 2024-02-16 --settle 2024-02-16", "2024-02-16")]
    [InlineData("--settle 2024-03-01", "2024-03-01")]
    public void Settlement_follows_the_flags(string flags, string settle)
    {
        using TempFile quotes = new(Note), holidays = new("date\n2024-02-20\n");
        Assert.Equal(settle, Run.Json($"price {{}} {flags}", quotes, holidays).Row("instruments", "A").Text("settle"));
    }

    [Fact]
    public void The_date_comes_from_the_file_with_a_note_or_the_run_fails()
    {
        using TempFile named = new(Note, "close-2024-02-07.csv"), undated = new(Note);
        Assert.Equal("note: trade date 2024-02-07, taken from the file's name", Run.Of("price {}", named).Error.TrimEnd());
        Assert.Equal("2024-02-08", Run.Json("price {}", named).Text("settle"));
        Assert.Contains("not 2024-02-07", Run.Of("price {} --date 2024-02-09", named).Error, StringComparison.Ordinal);
        Run.Of("price {}", undated).AssertFails(2, "give --date or --settle");
    }

    [Fact]
    public void A_file_of_several_days_is_priced_by_row_or_for_the_day_given()
    {
        using var file =
            new TempFile("date,id,coupon,maturity,price\n2024-02-07,A,4,2030-02-15,99\n2024-02-09,A,4,2030-02-15,98\n");
        Assert.Equal(
            ["2024-02-08", "2024-02-12"], Run.Json("price {}", file).Rows("instruments").Select(row => row.Text("settle")));
        Run.Json("price {} --date 2024-02-09", file).AssertColumn("instruments", "clean", [98]);
        Run.Of("price {} --date 2024-02-08", file).AssertFails(2, "has no rows of 2024-02-08");
    }

    [Fact]
    public void Rejected_rows_are_counted_and_listed_and_fail_only_a_strict_run()
    {
        using var file = new TempFile($"{Note}B,4,2030-02-15,99-32\n");
        var excluded = Run.Json("price {} --date 2024-02-07", file).Row("excluded", "B");
        Assert.Equal(3, excluded.Number("line"));
        Assert.Contains("1 row rejected", Run.Of("price {} --date 2024-02-07", file).Error, StringComparison.Ordinal);
        Run.Of("price {} --date 2024-02-07 --strict", file).AssertFails(2, "line 3 (B): price '99-32'");
    }

    [Fact]
    public void The_reading_flags_settle_what_a_file_leaves_open()
    {
        using var file = new TempFile("id,coupon,maturity,price\nA,0.04,03/04/2030,99.16\n");
        Run.Of("price {} --date 2024-02-07", file).AssertFails(2, "--date-order");
        var row = Run.Json("price {} --date 2024-02-07 --date-order dmy --rate-unit fraction --price-format 32nds", file)
            .Row("instruments", "A");
        Assert.Equal(("2030-04-03", 4, 99.5), (row.Text("maturity"), row.Number("coupon_pct"), row.Number("clean")));
    }
}
