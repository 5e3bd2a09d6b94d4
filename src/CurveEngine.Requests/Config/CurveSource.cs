using CurveEngine.Calibration;
using CurveEngine.Files;
using CurveEngine.Markets;

namespace CurveEngine.Requests;

/// <summary>A curve with the table that gives its instruments, and maybe their first quotes.</summary>
internal sealed record CurveSource(CurveDefinition Definition, QuoteTable Table)
{
    /// <summary>The rows that have a quote. Of a table of several days, those of that day.</summary>
    public IEnumerable<QuoteRow> QuotedRows(TradingDay day) => On(day).Rows.Where(row => row.Quote is not null);

    public DayQuotes On(TradingDay day) => new(Table, Definition.Market, day, Table.RowsOf(day.TradeDate(Definition.Market)));

    /// <summary>The rows of its day whose terms or quote the curve refused. Its other instruments have no row.</summary>
    public RejectedRow[] RejectedBy(ResolvedCurve curve, IReadOnlyDictionary<string, string> refusals) =>
        [.. On(curve.Day.Day).WithLines(curve.Rejected(refusals)).Where(row => row.Line > 0)];

    public string[] DateWarnings(TradingDay day) =>
        day.TradeDate(Definition.Market) is var date && Table.Date is { } own && own != date && QuotedRows(day).Any()
            ? [$"{Table.Name}: its quotes are used for {date:O}, though {Table.DateOrigin} gives {own:O}"]
            : [];
}
