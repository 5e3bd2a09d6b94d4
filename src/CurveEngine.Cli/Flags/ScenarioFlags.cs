using System.CommandLine;
using CurveEngine.Cli.Reports;
using CurveEngine.Files;
using CurveEngine.Risk;

namespace CurveEngine.Cli.Flags;

/// <summary>The flags that revalue a portfolio under other quotes: scenarios, and value at risk.</summary>
internal sealed class ScenarioFlags(Command command, InputFlags input)
{
    private const double UsualConfidencePct = 99;
    private const int LeastRowsToJudge = 10;

    private readonly Option<double[]> _parallel =
        command.AddList(
            "--parallel-bp", "BP,...", "Revalue with every quote higher by each amount, such as -100,100.", Flag.Number);

    private readonly Option<double[]> _twist =
        command.AddList("--twist-bp", "BP,...", "Revalue with the slope from 2Y to 10Y steeper by each amount.", Flag.Number);

    private readonly Option<double[]> _butterfly =
        command.AddList("--butterfly-bp", "BP,...", "Revalue with 5Y higher against 2Y and 10Y by each amount.", Flag.Number);

    private readonly Option<(string Name, double Value)[]> _shift =
        command.AddPairs("--shift-bp", "ID=BP", "Revalue with that one quote higher by that amount.", Flag.Number);

    private readonly Option<string> _file = command.AddText(
        "--scenarios", "FILE", "Revalue under each row of a file: a name, then moves in bp under tenors or quote ids.");

    private readonly Option<string> _history =
        command.AddText("--history", "FILE", "Give value at risk and expected shortfall from such a file of past moves.");

    private readonly Option<double?> _confidence =
        command.AddNumber("--confidence", "PCT", "The confidence of the value at risk; 99 by default.");

    private readonly Option<string> _curve =
        command.AddText("--scenario-curve", "NAME", "Move this curve's quotes alone, where a scenario goes by maturity.");

    public RiskReport AddTo(RiskReport report, Invocation call, RiskAnalysis analysis)
    {
        call.RequireFor(_history, _confidence);
        Scenario[] scenarios =
        [
            .. (call.Get(_parallel) ?? []).Select(Scenario.Parallel),
            .. (call.Get(_twist) ?? []).Select(Scenario.Twist),
            .. (call.Get(_butterfly) ?? []).Select(Scenario.Butterfly),
            .. (call.Get(_shift) ?? []).Select(shift => Scenario.OfQuote(shift.Name, shift.Value)),
            .. call.Get(_file) is { } file ? Read(call, file, analysis) : [],
        ];
        if (scenarios.Length == 0)
            call.RequireFor(_history, _curve);
        else
            report = report with { Scenarios = Revalue(call, analysis, scenarios) };
        if (call.Get(_history) is not { } path)
            return report;

        var moves = Read(call, path, analysis);
        if (moves.Length >= LeastRowsToJudge
            && moves.All(day => day.ByMaturity.All(move => move.ShiftBp >= 0) && day.ByQuoteBp.Values.All(move => move >= 0)))
        {
            call.Terminal.Warn($"{path}: nothing ever falls; --history takes changes in bp, not levels");
        }

        var history = Revalue(call, analysis, moves);
        var risk = ValueAtRisk.Of(history, call.Get(_confidence) ?? UsualConfidencePct);
        if (risk.ScenarioCount * (100 - risk.ConfidencePct) < 99.999)
            call.Terminal.Warn($"{risk.ScenarioCount} moves are too few for {risk.ConfidencePct} %, so the worst one is given");
        return report with { History = history, ValueAtRisk = risk };
    }

    private IReadOnlyList<ScenarioResult> Revalue(Invocation call, RiskAnalysis analysis, Scenario[] scenarios)
    {
        var results = analysis.Revalue(scenarios.Select(one => one with { Curve = call.Get(_curve) }), call.Cancellation);
        if (results.Where(result => result.Failure is not null).ToArray() is [var first, ..] failed)
            call.Terminal.Warn($"no curve under {failed.Length} of the scenarios; under '{first.Name}', {first.Failure}");
        return results;
    }

    private Scenario[] Read(Invocation call, string path, RiskAnalysis analysis)
    {
        var table = ScenarioFile.Read(input.Open(call, path));
        input.Review(call, table.Name, table.Warnings, table.Rejected);
        if (table.Rows.Count == 0)
            throw new InputException($"{table.Name}: every row is rejected");
        try
        {
            return [.. table.Rows.Select(row => analysis.ScenarioOf(row.Name, table.Keys.Zip(row.MovesBp, KeyValuePair.Create)))];
        }
        catch (InputException error)
        {
            throw new InputException($"{table.Name}: column {error.Message}", error);
        }
    }
}
