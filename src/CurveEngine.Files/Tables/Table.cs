using CurveEngine.Files.Cells;

namespace CurveEngine.Files.Tables;

/// <summary>A sheet with its header found: the data rows, and what the whole file says about how to read a cell.</summary>
internal sealed class Table
{
    private const int MostNoteWarnings = 5;
    private const int StreamedLimitFactor = 64;

    private readonly Sheet _sheet;
    private readonly int _width;
    private readonly List<string> _warnings = [];
    private readonly Dictionary<int, DateOrder?> _dateOrders = [];
    private readonly HashSet<int> _noteLines = [];
    private readonly Lazy<char?> _decimalMark;
    private List<Record>? _records;
    private InputException? _fault;

    public Table(InputFile file, Sheet sheet, Header header)
    {
        (File, _sheet, Header) = (file, sheet, header);
        _width = Math.Max(header.Row.Cells.Length, sheet.UsualWidth);
        _decimalMark = new(() => NumberText.DecimalMark(Sample.SelectMany(record => record.Row.Cells), sheet.Separator == ',' ? '.' : null));
    }

    public InputFile File { get; }

    public Header Header { get; }

    public ReadOptions Options => File.Options;

    public IReadOnlyList<string> Warnings => _warnings;

    /// <summary>Whether rows are read as they are asked for, and never held.</summary>
    public bool IsStreamed { get; set; }

    /// <summary>Off for a layout whose notes are known to be only notes.</summary>
    public bool WarnsOfNotes { get; set; } = true;

    public IEnumerable<Row> TitleRows => _sheet.Head.TakeWhile(row => row.Line < Header.Row.Line);

    public IEnumerable<Record> Records =>
        IsStreamed ? DataIn(_sheet.ReadRows((long)StreamedLimitFactor * Options.MaxUnpackedBytes)) : _records ??= Load();

    /// <summary>The rows that units are judged by: all of them, or the first of a stream.</summary>
    public IEnumerable<Record> Sample => IsStreamed ? DataIn(_sheet.Head) : Records;

    /// <summary>The mark that this table's numbers show to be the decimal one, if they do.</summary>
    public char? DecimalMark => _decimalMark.Value;

    /// <summary>The table under the first row that passes for a header, if any does.</summary>
    public static Table? Find(InputFile file, Func<Header, bool> isHeader)
    {
        var found = file.Sheets
            .SelectMany(sheet => sheet.Head.Select(row => new Header(row)).Where(isHeader).Take(1).Select(header => new Table(file, sheet, header)));
        var table = found.FirstOrDefault();
        if (table?._sheet.Name is { } name && found.Skip(1).FirstOrDefault() is { } other)
            table.Warn($"sheet {CellText.Show(name)} was read; sheet {CellText.Show(other._sheet.Name ?? "")} holds such a table too, and was not");
        return table;
    }

    /// <summary>
    /// A table with no header, in the first sheet that has a typical row. It starts there, or at an earlier row that begins
    /// with a digit, so a damaged first row is rejected and not taken for a title.
    /// </summary>
    public static Table? FindHeaderless(InputFile file, Func<Row, bool> isTypical, params string[] names)
    {
        if (file.Sheets.FirstOrDefault(sheet => sheet.Head.Any(isTypical)) is not { } sheet)
            return null;
        var first = sheet.Head.First(row => isTypical(row) || row[0] is [>= '0' and <= '9', ..]);
        var padding = Enumerable.Repeat("", Math.Max(0, sheet.UsualWidth - names.Length));
        return new Table(file, sheet, new Header(new Row(first.Line - 1, [.. names, .. padding])));
    }

    /// <summary>The error for a file in which no header was found. It shows the row that comes closest.</summary>
    public static InputException NoHeader(InputFile file, string expected)
    {
        var rows = file.Sheets.Select(sheet => sheet.Head).FirstOrDefault(head => head.Count > 0);
        if (rows is null)
            return file.Fault("the file is empty");
        var widest = rows.MaxBy(row => row.Cells.Count(cell => cell.Length > 0));
        var cells = string.Join(", ", widest.Cells.Where(cell => cell.Length > 0).Take(12).Select(CellText.Show));
        return file.Fault(widest.Line, $"no header was found with {expected}; this row has {cells}");
    }

    /// <summary>The column with the earliest of these names. Two of one name are a fault, unless they agree.</summary>
    public Column? Column(params ReadOnlySpan<string> names)
    {
        var column = Header.Find(names);
        if (column is not null && Header.TwinOf(column) is >= 0 and var twin && Sample.Any(record => record.Row[twin] != record.Row[column.Index]))
            throw Fault(Header.Row.Line, $"columns {column.Index + 1} and {twin + 1} are both named {column.Name}; remove or rename one");
        return column;
    }

    public Column RequiredColumn(params ReadOnlySpan<string> names) =>
        Column(names) ?? throw Fault(Header.Row.Line, $"the header has no {names[0]} column");

    /// <summary>Reads each data row. A row that fails is listed, and the rest go on.</summary>
    public List<RejectedRow> ReadEach(Column? id, Action<Record> read)
    {
        var rejected = new List<RejectedRow>();
        foreach (var record in Records)
        {
            if (Try(record, id, read) is { } rejection)
                rejected.Add(rejection);
        }

        return rejected;
    }

    /// <summary>Reads one row, and returns why it failed if it did.</summary>
    public RejectedRow? Try(Record record, Column? id, Action<Record> read)
    {
        try
        {
            CheckWidth(record.Row);
            read(record);
            return null;
        }
        catch (InputException error) when (error != _fault)
        {
            return new RejectedRow(record.Id(id) ?? "", record.Line, error.Message);
        }
    }

    /// <summary>The order of day and month in a column: by the option, by the column, or else by the rest of the table.</summary>
    public DateOrder? DateOrderOf(Column column)
    {
        if (Options.DateOrder is { } given)
            return given;
        if (_dateOrders.TryGetValue(column.Index, out var known))
            return known;

        try
        {
            var (dayFirst, monthFirst) = DateText.OrderShownBy(Records.Select(record => (record.Line, record.Row[column.Index])));
            if (dayFirst is { } day && monthFirst is { } month)
            {
                throw File.Fault(
                    day.Line,
                    $"{column.Name} {CellText.Show(day.Text)} has the day first, but {CellText.Show(month.Text)} on line {month.Line} "
                    + "has the month first; correct one, or give --date-order dmy or mdy");
            }

            if (dayFirst is null && monthFirst is null)
                (dayFirst, monthFirst) = DateText.OrderShownBy(Sample.SelectMany(record => record.Row.Cells, (record, cell) => (record.Line, cell)));
            return _dateOrders[column.Index] = dayFirst is null == monthFirst is null ? null : dayFirst is null ? DateOrder.Mdy : DateOrder.Dmy;
        }
        catch (InputException error)
        {
            _fault = error;
            throw;
        }
    }

    /// <summary>An error of the whole file. It passes through <see cref="Try"/>.</summary>
    public InputException Fault(int line, string cause) => _fault = File.Fault(Math.Max(1, line), cause);

    public void Warn(string message) => _warnings.Add($"{File.Name}: {message}");

    private List<Record> Load()
    {
        var (records, cellCount) = (new List<Record>(), 0L);
        foreach (var record in DataIn(_sheet.ReadRows(Options.MaxUnpackedBytes)))
        {
            if ((cellCount += Math.Max(10, record.Row.Cells.Length)) > Sheet.MostCells)
                throw Fault(record.Line, $"the table is over the limit of {Sheet.MostCells / 10:N0} rows or {Sheet.MostCells:N0} cells");
            records.Add(record);
        }

        return records;
    }

    private IEnumerable<Record> DataIn(IEnumerable<Row> rows)
    {
        var isFirst = true;
        foreach (var row in rows.Where(row => row.Line > Header.Row.Line))
        {
            if (!(NoteRows.IsNote(row) || (isFirst && NoteRows.IsUnits(row)) || row.Cells.AsSpan().SequenceEqual(Header.Row.Cells)))
                yield return new Record(this, row);
            else if (WarnsOfNotes && _noteLines.Count <= MostNoteWarnings && _noteLines.Add(row.Line))
                WarnOfNote(row);
            isFirst = false;
        }
    }

    private void WarnOfNote(Row row) => Warn(_noteLines.Count > MostNoteWarnings
        ? $"more lines from line {row.Line} on are notes, not data"
        : $"line {row.Line} is a note, not data: {CellText.Show(string.Join(' ', row.Cells).Trim())}");

    /// <summary>A separator inside a number or a name moves every later cell under the wrong header.</summary>
    private void CheckWidth(Row row)
    {
        var named = Header.Row.Cells.Length;
        if (row.Cells.Length <= named)
            return;

        static bool IsDigits(string cell) => cell.TrimStart('-') is { Length: > 0 } digits && digits.All(char.IsAsciiDigit);
        var looksSplit = row.Cells.Length > _width && _sheet.Separator == ','
            && row.Cells.Zip(row.Cells.Skip(1)).Any(pair => IsDigits(pair.First) && IsDigits(pair.Second));
        if (looksSplit || row.Cells.Skip(named).Any(cell => cell.Length > 0))
            throw new InputException($"the row has {row.Cells.Length} cells and the header {named}; put a cell that holds the separator in quotes");
    }
}
