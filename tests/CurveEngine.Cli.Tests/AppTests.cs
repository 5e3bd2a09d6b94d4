using CurveEngine.Cli.Commands;

namespace CurveEngine.Cli.Tests;

public class AppTests
{
    [Theory]
    [InlineData("prize x", "there is no command 'prize'")]
    [InlineData("price", "'FILE' missing")]
    [InlineData("price --sied ask x", "there is no flag --sied. See 'curve-engine price --help'")]
    [InlineData("price x --side both", "--side: the value 'both' is not one of mid, bid, ask")]
    [InlineData("price x --date 01/02/2024", "--date: '01/02/2024' is not a date")]
    [InlineData("price x --shift-bp 1,5", "--shift-bp: '1,5' is not a number")]
    [InlineData("price x --shift-bp NaN", "--shift-bp: 'NaN' is not a number")]
    [InlineData("price x --market mars", "market 'mars' is not one of us-treasury")]
    [InlineData("price x --date", "--date")]
    [InlineData("price x --reinvest 3", "--reinvest needs --horizon")]
    [InlineData("price x --auction --yield-convention street", "cannot be used together")]
    [InlineData("fit", "give either FILE or --config")]
    [InlineData("fit x --config y", "give either FILE or --config")]
    [InlineData("fit x --curve y", "--curve needs --config")]
    [InlineData("fit --config y --method svensson", "--config and --method cannot be used together")]
    [InlineData("price @x", "@x: there is no such file")]
    [InlineData("", "Usage:")]
    public void Bad_usage_exits_2_with_its_cause(string line, string message) => Run.Of(line).AssertFails(2, message);

    [Theory]
    [InlineData("--help", "curve-engine price samples/")]
    [InlineData("price -h", "--yield-convention")]
    [InlineData("--version", "curve-engine 0.")]
    public void Help_and_version_go_to_standard_output(string line, string text)
    {
        var run = Run.Of(line);
        Assert.Equal((0, ""), (run.Code, run.Error));
        Assert.Contains(text, run.Out, StringComparison.Ordinal);
    }

    [Fact]
    public void Each_kind_of_failure_has_its_exit_code_and_one_line()
    {
        static (int, string) Outcome(Exception error) =>
            Run.Of("fail", [], [new Failing(error)]) is var run ? (run.Code, run.Error.TrimEnd()) : default;
        Assert.Equal((2, @"error: bad\u001b[2J"), Outcome(new InputException("bad\e[2J")));
        Assert.Equal((3, "error: no fit"), Outcome(new CalibrationException("no fit")));
        Assert.Equal((3, "error: the server at s cannot be reached: x"), Outcome(new ServerUnreachableException("s", "x")));
        Assert.Equal((1, "error: unexpected InvalidOperationException: x"), Outcome(new InvalidOperationException("x")));
        Assert.Equal((0, ""), Outcome(new IOException("Broken pipe", 32)));
    }

    [Fact]
    public void An_interrupted_command_ends_quietly() => Assert.Equal(
        new Run(130, "", ""),
        Run.Of("price {}", [TestFiles.Sample("bonds-1998-05-28.csv")], commands: null, cancellation: new(canceled: true)));

    private sealed class Failing(Exception error) : CliCommand("fail", "")
    {
        public override Task RunAsync(Invocation call) => throw error;
    }
}
