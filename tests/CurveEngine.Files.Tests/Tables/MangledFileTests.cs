using System.Text;
using CurveEngine.Markets;

namespace CurveEngine.Files.Tests;

public class MangledFileTests
{
    private static readonly string[] Files =
    [
        "id,type,coupon,maturity,price,bid,ask,rate,dated,frequency\n"
            + "A,note,4 1/4,2/15/54,99-16+,99.5,99.6,,2024-02-15,2\nF,fra,,3x6,,,,4.5%,,\n",
        "912797AA1,MARKET BASED BILL,0.0,02/18/2024,,0.0,99.9,99.8\n"
            + "912828AA1,MARKET BASED NOTE,0.04,02/15/2030,,99.2,99.1,99.3\n",
        "MATURITY\tCOUPON\tBID\tASKED\tCHG\tASKED YIELD\n7/31/2030\t1.750\t99.2900\t99.3020\t0\t4.6\n",
        "caldt,tcusip,tmatdt,tcouprt,itype,tdnomprc,tdatdt\n2020-12-31,91282CAA,2030-11-15,0.875,2,99.5,2020-11-15\n",
        "Cusip;IssueDate;SecurityType;MaturityDate;HighYield;InterestRate\n91282CAA1;2025-01-15T00:00:00;Note;2030-01-15;4,1;4\n",
        "Gilt Name,ISIN,Type,Coupon,Maturity,Clean Price\nUKT 4 01/30,GB0000000001,Conventional,4,1/22/2030,99.5\n",
        "OTR Issue,Original Maturity,Coupon,Issue Date,Maturity Date,CUSIP\n,2,4.25,45628,46356,91282CAA1\n",
        "Date,1 Mo,2 Yr,DGS10\n12/31/24,4.4,0.00,4.58\n12/30/24,,4.2,4.55\n",
        "time,id,price,bid,ask,size\n2024-12-02T15:30:00.25-05:00,A,99-16,,,150MM+\n1733171400000,B,,4.1,4.2,\"1,000\"\n",
        "id,type,maturity,face,contracts,trade_price\nA,,,\"(1,000,000.5)\",,\nZNH5,future,,,-3,110-165\n",
        "date,rate\n2024-06-18,5.33\n19 Jun 2024,.\n",
        "id,price,1Y,2025-06-15\nA,94,105,0\nB,97,5,105\n",
    ];

    private static readonly string[] Scraps =
    [
        "", ",", ";", "\t", "\"", "\n", "\r", "\0", " ", "-", ".", "%", "/", ":", "x", "0", "9", "(", "é", "٣", "½", "NaN",
        "1e999",
        "99999999999999999999999999999999999999", "0000-00-00", "9999-12-31", "0001-01-01", "1900-01-01", "0/0", "999Y", "DGS",
        "24:61",
    ];

    private static readonly Func<InputFile, object>[] Readers =
    [
        QuoteFile.Read, PositionFile.Read, FixingFile.Read, DateListFile.Read, CashFlowFile.Read, ScenarioFile.Read,
        PayoffMatrixFile.Read,
        file => TickFile.IsTickFile(file),
        file =>
            TickFile.Read(file).Entries.Select(entry => entry.Tick?.Time?.ToInstant(TimeZoneInfo.Utc, Date("2024-12-02")))
                .ToList(),
    ];

    [Fact]
    public void Mangled_text_gives_every_reader_a_result_or_an_input_error()
    {
        var random = new Random(7);
        var results = 0;
        for (var round = 0; round < 1500; round++)
        {
            var text = Files[round % Files.Length];
            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                var at = random.Next(text.Length);
                text = text[..at] + Scraps[random.Next(Scraps.Length)] + text[Math.Min(text.Length, at + random.Next(11))..];
            }

            var file = Input(text, new ReadOptions { Market = Market.UkGilt });
            results += Readers.Count(read => Survives(() => read(file), text));
        }

        Assert.InRange(results, 2000, 1500 * Readers.Length);
    }

    [Fact]
    public void Mangled_workbooks_and_gzip_give_a_result_or_an_input_error()
    {
        var random = new Random(11);
        byte[][] files =
            [Xlsx([["id", "maturity", "price"], ["A", "d:56295", "n:99.5"]]), Gzip(Encoding.UTF8.GetBytes(Files[0]))];
        var refusals = Enumerable.Range(0, 600).Count(round =>
        {
            var bytes = files[round % 2].ToArray();
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            return !Survives(() => QuoteFile.Read(Input(bytes)), Convert.ToHexString(bytes));
        });

        Assert.InRange(refusals, 100, 599);
    }

    [Fact]
    public void No_damage_to_one_cell_loses_a_row_or_changes_another()
    {
        string[] header = ["id", "type", "coupon", "maturity", "price"];
        string[] middle = ["B", "note", "4.5", "2031-05-15", "99.5"];
        QuoteTable Read(IEnumerable<string> cells) =>
            Quotes(
                $"{string.Join(',', header)}\nA,note,4,2030-05-15,98.5\n{string.Join(',', cells)}\nC,note,5,2032-05-15,101.5\n");
        var clean = Read(middle);

        foreach (var scrap in Scraps.Except(["\"", "\n", "\r"]))
        {
            for (var column = 0; column < header.Length; column++)
            {
                var table = Read(middle.Select((cell, index) => index == column ? scrap : cell));
                Assert.Equal(
                    [2, 3, 4], table.Rows.Select(row => row.Line).Concat(table.Rejected.Select(row => row.Line)).Order());
                Assert.Equal((clean.Rows[0], clean.Rows[2]), (table.Rows[0], table.Rows[^1]));
            }
        }
    }

    private static bool Survives(Func<object> read, string input)
    {
        var error = Xunit.Record.Exception(read);
        Assert.True(error is null or InputException, $"{input}\n{error}");
        return error is null;
    }
}
