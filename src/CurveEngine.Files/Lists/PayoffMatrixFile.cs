using CurveEngine.Files.Cells;
using CurveEngine.Files.Tables;

namespace CurveEngine.Files;

/// <summary>Reads securities given by their payoffs: one row each, and one column for each date or state.</summary>
internal static class PayoffMatrixFile
{
    private static readonly string[] IdNames = [.. ColumnNames.Id, "bond"];
    private static readonly string[] PriceNames = ["price", "dirty price", "dirty", "cost"];
    private static readonly string[] SizeNames = ["size"];

    /// <summary>Whether the file has prices and other columns, but no terms to make cash flows from.</summary>
    public static bool IsPayoffMatrix(InputFile file) => Table.Find(file, IsHeader) is not null;

    public static PayoffTable Read(InputFile file)
    {
        var table = Table.Find(file, IsHeader)
            ?? throw Table.NoHeader(file, "id, price or bid and ask, and a column of payoffs for each date or state");
        var (id, price, size) = (table.Column(IdNames), table.Column(PriceNames), table.Column(SizeNames));
        var (bid, ask) = (table.Column(ColumnNames.Bid), table.Column(ColumnNames.Ask));
        var payoffs = table.NumberColumns(Others(table.Header));
        if (payoffs.Length == 0 || !table.Records.Any())
            throw table.Fault(table.Header.Row.Line, "there are no payoffs under the header");

        var rows = new List<PayoffRow>();
        var lines = new Dictionary<string, int>();
        var rejected = table.ReadEach(id, record =>
        {
            if (record.Row.Cells.Length <= payoffs[^1].Index)
                throw new InputException(
                    $"the row has {record.Row.Cells.Length} cells, and the header {table.Header.Row.Cells.Length}");

            double Payoff(Column column) =>
                record.Id(column) is { } text and not "-"
                    ? NumberText.ParseAmount(text, $"payoff {CellText.Show(column.Name)}", table.DecimalMark)
                    : 0;
            double[] flows = [.. payoffs.Select(Payoff)];
            var name = record.Id(id) ?? $"({string.Join(' ', flows)})";
            var row = new PayoffRow(
                name, record.Amount(price), record.Amount(bid), record.Amount(ask), record.Amount(size), flows, record.Line);
            Check(row);
            if (!lines.TryAdd(name, record.Line))
                throw new InputException($"duplicate id: {CellText.Show(name)} is already on line {lines[name]}");
            rows.Add(row);
        });
        return new PayoffTable(file.Name, Labels(table, payoffs), rows, rejected, table.Warnings);
    }

    private static bool IsHeader(Header header) =>
        header.Has([.. PriceNames, .. ColumnNames.Bid, .. ColumnNames.Ask])
        && !header.Has([.. ColumnNames.Maturity, .. ColumnNames.Coupon, .. ColumnNames.Type, .. ColumnNames.Time])
        && Others(header).Any();

    private static IEnumerable<Column> Others(Header header)
    {
        string[][] knownNames = [IdNames, PriceNames, SizeNames, ColumnNames.Bid, ColumnNames.Ask];
        var known = Array.ConvertAll(knownNames, names => header.Find(names)?.Index);
        return header.Columns.Where(column => !known.Contains(column.Index));
    }

    private static void Check(PayoffRow row)
    {
        if ((row.Price ?? row.Bid ?? row.Ask) is null)
            throw Record.Missing("price");
        if (row.Bid > row.Ask)
            throw new InputException($"crossed quote: bid {row.Bid} is above ask {row.Ask}");
        Require.NotNegative(row.Size ?? 0, "size");
    }

    private static PayoffColumn[] Labels(Table table, Column[] payoffs)
    {
        var line = table.Header.Row.Line;
        var order = table.Options.DateOrder ?? DateText.OrderShownBy(payoffs.Select(column => (line, column.Name))) switch
        {
            (not null, null) => DateOrder.Dmy,
            (null, not null) => DateOrder.Mdy,
            _ => (DateOrder?)null,
        };
        return Array.ConvertAll(payoffs, column =>
        {
            if (DateText.Split(column.Name) is not { } parts)
            {
                var years = TenorText.Parse(column.Name) is { } tenor
                    ? (tenor.Months / 12.0) + (tenor.Days / 365.0)
                    : NumberText.TryParse(column.Name);
                return new PayoffColumn(column.Name, Date: null, years is { } time && double.IsFinite(time) ? time : null);
            }

            if (order is null && parts.IsAmbiguous)
                throw table.Fault(line, DateText.AmbiguityOf("column", column.Name));
            var date = parts.ToDate(order, DateText.FirstFutureYear)
                ?? throw table.Fault(line, $"column {CellText.Show(column.Name)} is not a day of the calendar");
            return new PayoffColumn($"{date:O}", date, Years: null);
        });
    }
}
