using static CurveEngine.Tests.TestFiles;

namespace CurveEngine.Cli.Tests;

public class CompareCommandTests
{
    private const string Notes = "{} --settle 2003-08-28 --weights equal";

    private static readonly string NotesFile = Sample("treasury-2003-08-28.csv");

    [Fact]
    public void Every_method_is_scored_as_fit_builds_it_and_the_best_comes_first()
    {
        var comparison = Run.Json($"compare {Notes} --knot-years 5", NotesFile);
        var methods = comparison.Rows("methods");
        var polynomial = methods.Single(row => row.Text("method") == "polynomial-spline");
        Assert.Equal(
            Run.Json($"fit {Notes} --knot-years 5 --method polynomial-spline", NotesFile).Number("rmse_bp"),
            polynomial.Number("rmse_bp"));
        Assert.Equal(4, polynomial.Number("parameters"));

        var leaveOutBp = methods[..^1].Select(row => row.Number("leave_out_rmse_bp")).ToArray();
        Assert.Equal(leaveOutBp.Order(), leaveOutBp);
        Assert.Equal((8, methods[0].Text("method")), (methods.Length, comparison.Text("best")));
        Assert.Contains("one instrument for each maturity", methods[^1].Text("failure"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--method svensson", 2, "there is no flag --method")]
    [InlineData("--types bill", 3, "no method gives a curve")]
    public void A_failure_has_its_exit_code_and_cause(string flags, int code, string message) =>
        Run.Of($"compare {Notes} {flags}", NotesFile).AssertFails(code, message);
}
