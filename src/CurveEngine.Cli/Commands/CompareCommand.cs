using System.CommandLine;
using CurveEngine.Analytics;
using CurveEngine.Cli.Flags;
using CurveEngine.Cli.Reports;

namespace CurveEngine.Cli.Commands;

internal sealed class CompareCommand : ReportCommand
{
    private readonly Argument<string> _file;
    private readonly InputFlags _input;
    private readonly CurveFlags _curve;

    public CompareCommand()
        : base(
            "compare",
            "Tries every curve method on one file: in-sample error, leave-out error and smoothness of forwards.",
            "compare samples/strips-1998-05-28.csv",
            "compare samples/treasury-2003-08-28.csv --settle 2003-08-28 --weights equal --knot-years 5")
    {
        _file = this.AddFile("FILE", "A quote file, or - for standard input.");
        _input = new(this);
        _curve = new(this, _input);
        Options.Remove(_curve.Method);
    }

    protected override Report Build(Invocation call)
    {
        var quotes = _input.ReadDay(call, _input.Open(call, call.Get(_file)));
        var scores = MethodScore.Compare(_curve.Definition(call, quotes), quotes.Day, CurveFlags.QuotesOf(quotes.Rows));
        if (scores[0].Fit is not { } best)
            throw new CalibrationException($"no method gives a curve; {Names.Of(scores[0].Method)}: {scores[0].Failure}");

        _curve.Reviewed(call, quotes, best);
        foreach (var score in scores.Where(score => score.Failure is not null))
            call.Terminal.Warn($"{Names.Of(score.Method)}: {score.Failure}");
        return new Report()
            .Add("curve_date", best.Curve.Date)
            .Add("best", scores[0].LeaveOutRmseBp is null ? null : best.Method)
            .Add("methods", ReportTable.Of(scores)
                .Column("method", score => score.Method)
                .Column("used", score => score.Fit?.Used)
                .Column("parameters", score => score.Fit?.Curve.Parameters.Length)
                .Column("rmse_bp", score => score.Fit?.RmseBp, "F3")
                .Column("leave_out_rmse_bp", score => score.LeaveOutRmseBp, "F3")
                .Column("lowest_forward_pct", score => score.Forwards?.LowestPct, "F3")
                .Column("highest_forward_pct", score => score.Forwards?.HighestPct, "F3")
                .Column("reversals", score => score.Forwards?.Reversals)
                .Column("roughness_bp", score => score.Forwards?.RoughnessBp, "F3")
                .Detail("failure", score => score.Failure))
            .Add("excluded", ReportTable.OfExcluded(quotes.Excluded(best.Excluded)).Hidden())
            .AddProvisionalFixings(best.ProvisionalFixings);
    }
}
