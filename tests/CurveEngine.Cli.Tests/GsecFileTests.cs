using System.Text.RegularExpressions;

namespace CurveEngine.Cli.Tests;

/// <summary>Each case changes one of the sample's files by a pattern, as a user might have written it.</summary>
public class GsecFileTests
{
    private const string Day = "gsec {} --date 2025-06-02 --format json";

    private static readonly string Month = TestFiles.Sample("gsec");
    private static readonly Lazy<Run> Usual = new(() => Run.Of(Day, Month));

    [Theory]
    [InlineData("nodal", "2025-06", "Jun-25")]
    [InlineData("nodal", "2025-06", "Jun 2025")]
    [InlineData("nodal", "2025-06", "JUNE 2025")]
    [InlineData("nodal", "2025-06", "Jun'25")]
    [InlineData("nodal", "2025-06", "06/2025")]
    [InlineData("nodal", "2025-06", "202506")]
    [InlineData("nodal", "2025-06", "15-Jun-25")]
    [InlineData("trades", "amount", "Amount (Rs Cr)")]
    [InlineData("trades", "amount", "Face Value (₹ crore)")]
    [InlineData("quotes", "_amount", " Amount in Rs. Crores")]
    [InlineData("filter", "min_volume", "Min Volume (INR Cr)")]
    [InlineData("trades", ",om,", ",NDS-OM,")]
    [InlineData("trades", ",reported,", ",OTC,")]
    [InlineData("securities", ",bill,", ",T-Bill,")]
    [InlineData("quotes", ",14:00,", ",2:00 PM,")]
    [InlineData("quotes", ",14:00,", ",08:30Z,")]
    public void Another_spelling_gives_the_same_valuation(string name, string pattern, string replacement) =>
        Assert.Equal(Usual.Value, Changed(name, text => Regex.Replace(text, pattern, replacement)));

    [Fact]
    public void Times_under_a_UTC_header_are_brought_to_Indias() => Assert.Equal(
        Usual.Value,
        Changed("quotes", text =>
            text.Replace("time", "time_utc").Replace("12:00", "06:30").Replace("14:00", "08:30").Replace("16:00", "10:30")));

    [Theory]
    [InlineData("quotes", "bid_yield,offer_yield", "offer_yield,bid_yield", "line 2: bid_yield is below offer_yield in")]
    [InlineData("quotes", ",14:00,", ",2:00,", "line 7: time '2:00' is 02:00 in India, before the market opens")]
    [InlineData("trades", ",09:15:09,", ",04:15:09,", "line 3: time '04:15:09' is 04:15 in India")]
    [InlineData("trades", "amount", "Amount (Rs Lakh)", "line 1: the header has no amount column; it has 'date', 'time'")]
    [InlineData("nodal", "month", "mnth", "line 1: the header has no month column, and has the unknown 'mnth'")]
    [InlineData("nodal", "class", "Category", "line 1: the header has no class column, and has the unknown 'Category'")]
    [InlineData("filter", "min_", "least_", "line 1: the header has no min_trades or min_volume column, and has the unknown")]
    [InlineData("previous", @"(?m)(?<=yield|\d)\r?$", ",origin", "line 1: the header has no model_yield or source column")]
    public void What_would_be_misread_fails_the_file(string name, string pattern, string replacement, string message) =>
        Changed(name, text => Regex.Replace(text, pattern, replacement)).AssertFails(2, $"{name}.csv, {message}");

    [Theory]
    [InlineData("trades", @"(?s)\n.*", "", "trades.csv: there are no rows under the header")]
    [InlineData("quotes", @"(?s)\n.*", "", "quotes.csv: there are no rows under the header")]
    [InlineData("nodal", @"(?s)\n.*", "", "nodal.csv: there are no rows under the header")]
    [InlineData("nodal", "month,|2025-06,", "", "nodal.csv: there is no month column, so these are the nodal points of every")]
    [InlineData("trades", "price", "prize", "trades.csv: the header has no price column, and has the unknown 'prize'")]
    [InlineData("quotes", ",14:00,", ",14:01,", "the quotes have no row at 14:00 on 2025-06-02")]
    [InlineData("quotes", "2025-06-02", "2025-05-02", "the quotes have no row at 12:00 or 14:00 or 16:00 on 2025-06-02")]
    public void What_may_be_meant_draws_a_warning(string name, string pattern, string replacement, string warning)
    {
        var run = Changed(name, text => Regex.Replace(text, pattern, replacement));
        Assert.Equal(0, run.Code);
        Assert.Contains(warning, run.Error);
        Assert.DoesNotContain(warning, Usual.Value.Error);
    }

    [Fact]
    public void A_valuations_own_tables_start_the_next_day()
    {
        TempFile Table(string name) => new(Run.Of($"gsec {{}} --date 2025-06-02 --format csv --table {name}", Month).Out);
        using TempFile nodal = Table("nodal"), filter = Table("filter"), marks = Table("valuation");
        var next =
            Run.Json("gsec {} --date 2025-06-03 --strict --nodal {} --filter {} --previous {}", Month, nodal, filter, marks);
        Assert.Equal("fallback", next.Row("nodal", "SIM-7.30-2030").Text("class"));
    }

    [Fact]
    public void An_afternoon_flag_may_have_PM() =>
        Assert.Equal("14:30:00", Run.Json("gsec {} --date 2025-06-02 --until 2:30pm", Month).Text("indicative_at"));

    private static Run Changed(string name, Func<string, string> change)
    {
        var text = File.ReadAllText(Path.Combine(Month, $"{name}.csv"));
        Assert.NotEqual(text, change(text));
        using var file = new TempFile(change(text), $"{name}.csv");
        return Run.Of($"{Day} --{name} {{}}", Month, file);
    }
}
