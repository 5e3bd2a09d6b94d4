using System.Globalization;
using CurveEngine.Cli.Commands;
using CurveEngine.Cli.Flags;
using CurveEngine.Curves;

namespace CurveEngine.Cli.Tests;

public class ReportTests
{
    private static readonly Report Example = new Report()
        .Add("date", Date("2024-02-08"))
        .Add("method", Interpolation.LogLinear)
        .Add("points", ReportTable.Of([("[red]a\e[0m", 0.1 + 0.2), ("=b", double.NaN)])
            .Column("id", row => row.Item1).Column("zero_pct", row => row.Item2, "F2").Detail("rank", _ => 7))
        .Add("risk", new Report().Add("pv", -0.0).Add("key_rates", ReportTable.Of(["2Y"]).Column("at", at => at)));

    [Fact]
    public void Json_keeps_every_digit_and_a_stream_has_one_object_a_line()
    {
        const string Line = """{"date":"2024-02-08","method":"log-linear","points":[{"id":"[red]a\u001B[0m","zero_pct":"""
            + """0.30000000000000004,"rank":7},{"id":"=b","zero_pct":null,"rank":7}],"""
            + """
            "risk":{"pv":0,"key_rates":[{"at":"2Y"}]}}
            """;
        Assert.Equal([Line, Line], Show("--format json").Lines);
    }

    [Fact]
    public void Csv_is_one_table_with_the_names_of_json_and_one_header()
    {
        Assert.Equal(["id,zero_pct,rank", "[red]a\e[0m,0.30000000000000004,7", "'=b,,7"], Show("--format csv").Lines[..3]);
        Assert.Equal(["at", "2Y", "2Y"], Show("--format csv --table key-rates").Lines);
        Assert.Equal(["date,method,risk.pv", "2024-02-08,log-linear,0"], Show("--format csv --table summary").Lines[..2]);
        Show("--table x").AssertFails(2, "--table 'x' is not one of points, risk.key_rates, summary");
    }

    [Fact]
    public void A_terminal_shows_markup_and_control_codes_as_text()
    {
        string[] expected =
        [
            "date    2024-02-08",
            "method  log-linear",
            "",
            "POINTS",
            "                 zero",
            "id                  %",
            "---------------  ----",
            @"[red]a\u001b[0m  0.30",
            "=b                  -",
        ];
        Assert.Equal(expected, Show("").Lines[..expected.Length]);
        Assert.Contains("rank", Show("--table points").Out, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(40)]
    [InlineData(80)]
    public void A_narrow_terminal_loses_no_digit(int width)
    {
        object[] file = [TestFiles.Sample("bonds-1998-05-28.csv")];
        var narrow = Run.Of("price {} --table instruments", file, commands: null, width);
        static IEnumerable<string> Numbers(Run run) =>
            run.Lines.SelectMany(line => line.Split(' '))
                .Where(word => double.TryParse(word, CultureInfo.InvariantCulture, out _)).Order();
        Assert.All(narrow.Lines, line => Assert.InRange(line.Length, 0, width));
        Assert.Equal(26 * 9, Numbers(narrow).Count());
        Assert.Equal(Numbers(Run.Of("price {} --table instruments", file)), Numbers(narrow));
    }

    private static Run Show(string flags) => Run.Of($"show {flags}", [], [new Twice()]);

    private sealed class Twice : CliCommand
    {
        private readonly OutputFlags _output;

        public Twice()
            : base("show", "") => _output = new(this);

        public override Task RunAsync(Invocation call)
        {
            _output.PrintUpdate(call, Example, isFirst: true);
            _output.PrintUpdate(call, Example, isFirst: false);
            return Task.CompletedTask;
        }
    }
}
