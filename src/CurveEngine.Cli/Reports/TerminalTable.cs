using Spectre.Console;
using Spectre.Console.Rendering;

namespace CurveEngine.Cli.Reports;

/// <summary>Lays a table out for a width. A number is never cut: columns that do not fit go on in another block.</summary>
internal static class TerminalTable
{
    private const int BriefRows = 10;
    private const int Gap = 2;

    /// <summary>Longer text may wrap down to this width.</summary>
    private const int WrappedWidth = 24;

    /// <summary>With a name, the table is part of a report, and leaves out what <c>--table NAME</c> would add.</summary>
    public static IRenderable Render(ReportTable table, string? name, int width)
    {
        var isCut = name is not null && table is { IsBrief: true, RowCount: > 2 * BriefRows }
            && width < TerminalReport.UnlimitedWidth;
        var rows = isCut ? BriefRows : table.RowCount;
        ShownColumn[] columns =
        [
            .. from column in table.Columns
               where (name is null || !column.IsDetail) && (rows == 0 || column.Cells.Any(cell => cell is not null))
               select new ShownColumn(column, rows),
        ];
        List<IRenderable> parts = [];
        foreach (var block in Blocks(columns, width))
            parts.AddRange(parts.Count == 0 ? [Block(block, rows, width)] : [new Text(" "), Block(block, rows, width)]);
        if (rows < table.RowCount)
            parts.Add(TerminalReport.Dim($"and {table.RowCount - rows} more: --table {name} lists all"));
        return new Rows(parts);
    }

    /// <summary>Each block starts with the first column, which names the row.</summary>
    private static IEnumerable<List<ShownColumn>> Blocks(ShownColumn[] columns, int width)
    {
        List<ShownColumn> block = [.. columns.Take(1)];
        foreach (var column in columns.Skip(1))
        {
            if (block.Count > 1 && block.Sum(shown => shown.MinWidth + Gap) + column.MinWidth > width)
            {
                yield return block;
                block = [columns[0]];
            }

            block.Add(column);
        }

        if (block.Count > 0)
            yield return block;
    }

    private static IRenderable Block(List<ShownColumn> columns, int rows, int width)
    {
        var spare = Math.Max(0, width + Gap - columns.Sum(column => column.MinWidth + Gap));
        var (grid, rules) = (new Grid(), new List<IRenderable>());
        foreach (var column in columns)
        {
            var extra = Math.Min(spare, column.FullWidth - column.MinWidth);
            spare -= extra;
            grid.AddColumn(new GridColumn
            {
                Width = column.MinWidth + extra,
                Alignment = column.IsNumeric ? Justify.Right : Justify.Left,
                Padding = new(0, 0, column == columns[^1] ? 0 : Gap, 0),
            });
            rules.Add(TerminalReport.Dim(new('-', column.MinWidth + extra)));
        }

        var headerLines = columns.Max(column => column.Header.Length);
        for (var fromEnd = headerLines; fromEnd > 0; fromEnd--)
            grid.AddRow([.. columns.Select(column => TerminalReport.Bold(column.Header.ElementAtOrDefault(^fromEnd) ?? ""))]);
        grid.AddRow([.. rules]);
        if (columns.Sum(column => column.FullWidth + Gap) <= width + Gap)
            return new Rows(grid, new UnwrappedRows(columns, rows));
        for (var row = 0; row < rows; row++)
            grid.AddRow([.. columns.Select(column => new Text(column.Cells[row]))]);
        return grid;
    }

    /// <summary>Rows that need no wrapping are just padded: a grid takes many seconds over a long history.</summary>
    private sealed class UnwrappedRows(List<ShownColumn> columns, int rows) : Renderable
    {
        protected override IEnumerable<Segment> Render(RenderOptions options, int maxWidth) =>
            Enumerable.Range(0, rows).SelectMany(row => new[]
            {
                new Segment(string.Join(new string(' ', Gap), columns.Select(column => column.Padded(row)))),
                Segment.LineBreak,
            });
    }

    private sealed class ShownColumn
    {
        public ShownColumn(ReportColumn column, int rows)
        {
            Cells = [.. column.Cells.Take(rows).Select(cell => TerminalReport.Shown(cell, column.Format))];
            IsNumeric = column.Cells.Any(Cell.IsNumber);
            var cellWidth = Cells.Select(cell => cell.GetCellWidth()).DefaultIfEmpty().Max();
            Header = Folded(TerminalReport.Label(column.Name), cellWidth);
            var headerWidth = Header.Max(line => line.Length);
            FullWidth = Math.Max(cellWidth, headerWidth);
            MinWidth = IsNumeric ? FullWidth : Math.Max(Math.Min(cellWidth, WrappedWidth), headerWidth);
        }

        public string[] Header { get; }

        public string[] Cells { get; }

        public bool IsNumeric { get; }

        public int FullWidth { get; }

        public int MinWidth { get; }

        public string Padded(int row)
        {
            var padding = new string(' ', FullWidth - Cells[row].GetCellWidth());
            return IsNumeric ? padding + Cells[row] : Cells[row] + padding;
        }

        /// <summary>A header that is wider than its cells takes two lines, as even as its words allow.</summary>
        private static string[] Folded(string label, int cellWidth) =>
            Enumerable.Range(0, label.Length > cellWidth ? label.Length : 0).Where(at => label[at] == ' ')
                .Select(at => new[] { label[..at], label[(at + 1)..] })
                .MinBy(lines => lines.Max(line => line.Length)) ?? [label];
    }
}
