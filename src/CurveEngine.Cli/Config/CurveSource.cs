using CurveEngine.Calibration;
using CurveEngine.Files;
using CurveEngine.Markets;

namespace CurveEngine.Cli.Config;

/// <summary>A curve with the table that gives its instruments, and maybe their first quotes.</summary>
internal sealed record CurveSource(CurveDefinition Definition, QuoteTable Table)
{
    /// <summary>The rows that have a quote. Of a table of several days, those of that day.</summary>
    public IEnumerable<QuoteRow> QuotedRows(TradingDay day)
    {
        var date = Table.HasSeveralDays ? day.TradeDate(Definition.Market) : (DateOnly?)null;
        return Table.Rows.Where(row => row.Quote is not null && (date is null || row.Date == date));
    }

    public string[] DateWarnings(TradingDay day) =>
        day.TradeDate(Definition.Market) is var date && Table.Date is { } own && own != date && QuotedRows(day).Any()
            ? [$"{Table.Name}: its quotes are used for {date:O}, though {Table.DateOrigin} gives {own:O}"]
            : [];
}
