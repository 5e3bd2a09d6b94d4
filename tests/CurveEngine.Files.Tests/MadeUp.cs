using System.IO.Compression;
using System.Security;
using System.Text;

namespace CurveEngine.Files.Tests;

/// <summary>Small made-up files, in memory.</summary>
internal static class MadeUp
{
    public const string Name = "made-up.csv";

    public static InputFile Input(string text, ReadOptions? options = null) => Input(Encoding.UTF8.GetBytes(text), options);

    public static InputFile Input(byte[] bytes, ReadOptions? options = null) =>
        InputFile.Open(new MemoryStream(bytes), Name, options);

    public static QuoteTable Quotes(string text, ReadOptions? options = null) => QuoteFile.Read(Input(text, options));

    public static string FaultOf(Func<object> read) => Assert.Throws<InputException>(read).Message;

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    /// <summary>
    /// A workbook whose cells are text, or <c>n:</c> a number, <c>d:</c> a date, <c>p:</c> a percentage, <c>e:</c> an error.
    /// </summary>
    public static byte[] Xlsx(params string[][][] sheets)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Cell(string text, string place) => text switch
        {
            "" => "",
            ['n' or 'd' or 'p', ':', .. var value] => $"<c r='{place}' s='{"ndp".IndexOf(text[0])}'><v>{value}</v></c>",
            ['e', ':', .. var value] => $"<c r='{place}' t='e'><v>{value}</v></c>",
            _ => $"<c r='{place}' t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
        };
        static string Row(string[] cells, int index)
        {
            static string Letters(int column) => (column < 26 ? "" : Letters((column / 26) - 1)) + (char)('A' + (column % 26));
            var xml = cells.Select((cell, column) => Cell(cell, $"{Letters(column)}{index + 1}"));
            return $"<row r='{index + 1}'>{string.Concat(xml)}</row>";
        }

        string ForSheets(Func<int, string> xml) => string.Concat(Enumerable.Range(1, sheets.Length).Select(xml));

        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string path, string xml)
            {
                var entry = zip.CreateEntry(path);
                entry.LastWriteTime = new DateTimeOffset(2024, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using var writer = new StreamWriter(entry.Open());
                writer.Write(xml);
            }

            static string Links(string xml) =>
                $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>{xml}</Relationships>";
            static string Link(string id, string type, string to) =>
                $"<Relationship Id='{id}' Type='{Relations}/{type}' Target='{to}'/>";
            var names = ForSheets(n => $"<sheet name='S{n}' sheetId='{n}' r:id='r{n}'/>");
            Add("_rels/.rels", Links(Link("w", "officeDocument", "xl/workbook.xml")));
            Add("xl/workbook.xml", $"<workbook {Main} xmlns:r='{Relations}'><sheets>{names}</sheets></workbook>");
            Add("xl/_rels/workbook.xml.rels", Links(
                Link("s", "styles", "styles.xml") + ForSheets(n => Link($"r{n}", "worksheet", $"worksheets/sheet{n}.xml"))));
            Add(
                "xl/styles.xml",
                $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='10'/></cellXfs></styleSheet>");
            foreach (var (index, rows) in sheets.Index())
                Add(
                    $"xl/worksheets/sheet{index + 1}.xml",
                    $"<worksheet {Main}><sheetData>{string.Concat(rows.Select(Row))}</sheetData></worksheet>");
        }

        return bytes.ToArray();
    }
}
