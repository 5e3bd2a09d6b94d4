using CurveEngine.Files.Tables;
using CurveEngine.Instruments;

namespace CurveEngine.Files;

/// <summary>Reads dated amounts. One bad row fails the file, since the rest would be another set of flows.</summary>
internal static class CashFlowFile
{
    /// <summary>The flows in the file's order. Dates may repeat.</summary>
    public static IReadOnlyList<CashFlow> Read(InputFile file)
    {
        var (table, date, amount) =
            DatedValues.Find(file, ["date", "payment date", "pay date", "maturity"], ["amount", "cash flow", "flow", "payment"]);
        var flows = new List<CashFlow>();
        var rejected = table.ReadEach(date, record => flows.Add(new CashFlow(
            record.FutureDate(date) ?? throw Record.Missing("date"),
            record.Amount(amount) ?? throw Record.Missing("amount"))));
        if (rejected is [var first, ..])
            throw file.Fault(first.Line, first.Reason);
        return flows.Count > 0 ? flows : throw table.NoRows();
    }
}
