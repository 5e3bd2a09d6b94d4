using CurveEngine.Analytics;

namespace CurveEngine.Requests;

internal sealed class CompareRequest : Request
{
    private readonly RequiredArgument _file;
    private readonly InputFields _input;
    private readonly CurveFields _curve;

    public CompareRequest()
        : base(
            "compare",
            "Tries every curve method on one file: in-sample error, leave-out error and smoothness of forwards.",
            "compare samples/strips-1998-05-28.csv",
            "compare samples/treasury-2003-08-28.csv --settle 2003-08-28 --weights equal --knot-years 5")
    {
        _file = this.AddArgument("FILE", "A quote file.");
        _input = new(this);
        _curve = new(this, _input);
        Fields.Remove(_curve.Method);
    }

    public override Report Answer(Call call)
    {
        var quotes = _input.ReadDay(call, _input.Open(call, call.Get(_file)));
        CallLimits.Require(quotes.Rows.Count, call.Limits.MaxComparedQuotes, "quotes to compare methods on");
        var scores = MethodScore.Compare(_curve.Definition(call, quotes), quotes.Day, CurveFields.QuotesOf(quotes.Rows));
        if (scores[0].Fit is not { } best)
            throw new CalibrationException($"no method gives a curve; {Names.Of(scores[0].Method)}: {scores[0].Failure}");

        _curve.Reviewed(call, quotes, best);
        foreach (var score in scores.Where(score => score.Failure is not null))
            call.Warn($"{Names.Of(score.Method)}: {score.Failure}");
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
