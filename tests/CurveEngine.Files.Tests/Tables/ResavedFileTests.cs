using System.Text;
using System.Text.RegularExpressions;
using CurveEngine.Instruments;

namespace CurveEngine.Files.Tests;

public class ResavedFileTests
{
    private const string Clean = """
        id,type,coupon,maturity,price
        Bund €,bond,4.25,2054-02-15,99.515625
        N2,note,4.125,2027-03-04,100.125

        """;

    private static readonly (Instrument, Quote?)[] Expected =
    [
        (Instrument.Bond("Bund €", 4.25, Date("2054-02-15")), Quote.Price(99.515625)),
        (Instrument.Bond("N2", 4.125, Date("2027-03-04")) with { Type = InstrumentType.Note }, Quote.Price(100.125)),
    ];

    public static TheoryData<string> Spellings =>
    [
        Clean,
        Clean.Replace(',', '\t'),
        Clean.Replace(',', '|'),
        Clean.Replace(",", ", "),
        Clean.Replace("\n", "\r\n"),
        Clean.Replace('\n', '\r'),
        Clean.Replace("\n", ",,\n\n"),
        "sep=;\n" + Clean.Replace(',', ';').Replace('.', ','),
        Regex.Replace(Clean, @"([0-9]+)\.([0-9]+)", "\"$1,$2\""),
        Regex.Replace(Clean, "[^,\n]+", "\"$0\""),
        Regex.Replace(Clean, "(?m)^(?=.)", ",,"),
        $"Closing prices, rates desk\nExported by, A, B, C, D\n\n{Clean}\nTotal,,,,199.64\nSource: the desk\n",
        Clean.Replace("price\n", "price\n,,%,date,per 100\n"),
        Clean.Replace("\nN2", "\nid,type,coupon,maturity,price\nN2"),
        Clean.Replace("id,type,coupon,maturity,price", "CUSIP,Security Type,Coupon (%),Maturity_Date,Clean Price"),
        Clean.Replace("4.25", "4.25%").Replace("4.125", "4 1/8").Replace("99.515625", "99-16+").Replace("100.125", "100'04"),
        Clean.Replace("4.25", "4¼").Replace("4.125", "4.125 %"),
        Clean.Replace("2054-02-15", "2/15/54").Replace("2027-03-04", "3/4/27"),
        Clean.Replace("2054-02-15", "15.02.2054").Replace("2027-03-04", "04.03.2027"),
        Clean.Replace("2054-02-15", "15-Feb-54").Replace("2027-03-04", "\"March 4, 2027\""),
        Clean.Replace("2054-02-15", "20540215").Replace("2027-03-04", "2027/3/4 00:00:00"),
        Clean.Replace("2054-02-15", "56295").Replace("2027-03-04", "46450"),
    ];

    [Theory]
    [MemberData(nameof(Spellings))]
    public void Another_spelling_gives_the_clean_result(string text) => AssertClean(Quotes(text));

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1201, false)]
    [InlineData(1252, false)]
    public void Another_encoding_gives_the_clean_result_packed_or_not(int codePage, bool hasMark)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        var bytes = encoding.GetBytes(hasMark ? '\ufeff' + Clean : Clean);

        AssertClean(QuoteFile.Read(Input(bytes)));
        AssertClean(QuoteFile.Read(Input(Gzip(bytes))));
    }

    [Fact]
    public void A_workbook_gives_the_clean_result_from_a_later_sheet_with_its_row_numbers()
    {
        var table = QuoteFile.Read(Input(Xlsx(
            [["Read me"]],
            [
                ["Prices as of 7 February 2024"],
                [],
                ["id", "type", "coupon", "maturity", "price"],
                ["Bund €", "bond", "p:0.0425", "d:56295", "99-16+"],
                ["N2", "note", "n:4.125", "n:46450", "n:100.125"],
                ["N3", "note", "n:4", "d:46450", "e:#DIV/0!"],
            ])));

        Assert.Equal(Expected, table.Rows.Select(row => (row.Instrument, row.Quote)));
        Assert.Equal([4, 5], table.Rows.Select(row => row.Line));
        Assert.Equal(("N3", 6), (Assert.Single(table.Rejected).Id, table.Rejected[0].Line));
        Assert.Equal((Date("2024-02-07"), "the file's title on line 1"), (table.Date, table.DateOrigin));
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    public void Lines_count_titles_blanks_and_quoted_breaks(string lineEnd)
    {
        var table = Quotes("My title\n\nid,maturity,price\n\"two\nlines\",5Y,99\n\nB,6Y,98\n".Replace("\n", lineEnd));
        Assert.Equal([4, 7], table.Rows.Select(row => row.Line));
    }

    [Theory]
    [InlineData("", "made-up.csv: the file is empty")]
    [InlineData("id,maturity,price\n", "line 1: there are no rows")]
    [InlineData("id,coupon,price\nA,4,99\n", "line 1: no header was found with a maturity column")]
    [InlineData("id,maturity,price,Price\nA,5Y,99,98\n", "line 1: columns 3 and 4 are both named price")]
    [InlineData("id,maturity,price\nA,5Y,99\n\"B,6Y,98\nC,7Y,97\n", "line 3: a quotation mark opens a cell")]
    [InlineData("id,maturity,price\n\"A,5Y,99\n\"B,6Y,98\nC,7Y,97\n", "line 2: a quotation mark opens a cell")]
    [InlineData("id,maturity\nA,03/04/2027\n", "line 2: maturity '03/04/2027' could have the day or the month first")]
    [InlineData("id,maturity\nA,13/04/2027\nB,04/13/2027\n", "on line 3 has the month first")]
    public void A_fault_of_the_whole_file_names_its_place_and_cause(string text, string message) =>
        Assert.Contains(message, FaultOf(() => Quotes(text)));

    [Theory]
    [InlineData(DateOrder.Dmy, "2027-04-03")]
    [InlineData(DateOrder.Mdy, "2027-03-04")]
    public void The_option_settles_an_ambiguous_date(DateOrder order, string expected) =>
        Assert.Equal(
            Date(expected), Quotes("id,maturity\nA,03/04/2027\n", new() { DateOrder = order }).Rows[0].Instrument.Maturity?.Date);

    [Fact]
    public void Another_column_settles_an_ambiguous_date() =>
        Assert.Equal(Date("2024-02-07"), Quotes("date,id,maturity\n07/02/2024,A,15/04/2027\n").Date);

    [Fact]
    public void A_gzip_file_that_is_cut_short_is_refused_wherever_the_cut_is()
    {
        var packed = Gzip(Encoding.UTF8.GetBytes(Clean));
        for (var length = 2; length < packed.Length; length++)
            Assert.Contains("damaged", FaultOf(() => QuoteFile.Read(Input(packed[..length]))));
    }

    [Fact]
    public void Joined_gzip_files_are_one_file() =>
        AssertClean(
            QuoteFile.Read(Input([.. Gzip(Encoding.UTF8.GetBytes(Clean[..20])), .. Gzip(Encoding.UTF8.GetBytes(Clean[20..]))])));

    [Fact]
    public void A_small_file_that_unpacks_past_the_limit_is_refused()
    {
        var options = new ReadOptions { MaxUnpackedBytes = 20_000 };
        byte[][] files = [Gzip(Encoding.UTF8.GetBytes(Clean + new string('\n', 100_000))), Xlsx([[new string('x', 100_000)]])];

        Assert.All(files, bytes => Assert.InRange(bytes.Length, 1, options.MaxUnpackedBytes));
        Assert.All(
            files, bytes => Assert.Contains("limit of 20,000 bytes", FaultOf(() => QuoteFile.Read(Input(bytes, options)))));
    }

    [Fact]
    public void A_missing_file_and_a_folder_are_named()
    {
        Assert.Equal("no-such.csv: there is no such file", FaultOf(() => QuoteFile.Read("no-such.csv")));
        Assert.Contains("this is a folder", FaultOf(() => QuoteFile.Read(TestFiles.Root)));
    }

    private static void AssertClean(QuoteTable table)
    {
        Assert.Empty(table.Rejected);
        Assert.Equal(Expected, table.Rows.Select(row => (row.Instrument, row.Quote)));
    }
}
