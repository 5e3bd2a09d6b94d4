using System.CommandLine;
using CurveEngine.Cli.Reports;
using CurveEngine.Curves;
using CurveEngine.Files;

namespace CurveEngine.Cli.Flags;

/// <summary><c>--value</c>: plain cash flows on a command's curve.</summary>
internal sealed class FlowValueFlag(Command command)
{
    public Option<string> Option { get; } =
        command.AddText("--value", "FILE", "Also value these cash flows: a file of date and amount.");

    public Report AddTo(Report report, Invocation call, InputFlags input, DiscountCurve curve)
    {
        if (call.Get(Option) is not { } path)
            return report;
        var flows = CashFlowFile.Read(input.Open(call, path));
        if (flows.Min(flow => flow.Date) is var first && first < curve.Date)
            throw new InputException($"{path}: the flow on {first:O} is before the curve's date {curve.Date:O}");
        return report.Add("value", curve.PresentValue(flows))
            .Add("cash_flows", ReportTable.Of(flows)
                .Column("date", flow => flow.Date)
                .Column("amount", flow => flow.Amount)
                .Column("discount_factor", flow => curve.DiscountFactor(flow.Date), "F8")
                .Column("value", flow => curve.PresentValue([flow]))
                .Mark("extrapolated", flow => curve.YearsTo(flow.Date) is > 0 and var years && curve.IsExtrapolated(years)));
    }
}
