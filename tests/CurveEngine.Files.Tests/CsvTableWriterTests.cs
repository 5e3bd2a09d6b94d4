namespace CurveEngine.Files.Tests;

public class CsvTableWriterTests
{
    [Fact]
    public void Values_keep_full_precision_and_negative_numbers_stay_numbers() => Assert.Equal(
        "a,b,c,d,e,f\n-0.30000000000000004,-3,true,2030-01-15,,\n",
        Written(["a", "b", "c", "d", "e", "f"], [-0.1 - 0.2, -3, true, Date("2030-01-15"), null, double.NaN]));

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("-A1", "'-A1")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData(" +1", "' +1")]
    [InlineData("a;=1", "\"a;=1\"")]
    [InlineData("a,\"b\"", "\"a,\"\"b\"\"\"")]
    public void Text_stays_text_in_a_spreadsheet(string text, string cell) =>
        Assert.Equal($"{cell}\n{cell}\n", Written([text], [text]));

    [Fact]
    public void A_guarded_id_reads_back_as_it_was() =>
        Assert.Equal("=A,1", Quotes(Written(["id", "maturity"], ["=A,1", "5Y"])).Rows[0].Instrument.Id);

    private static string Written(string[] header, object?[] row)
    {
        using var output = new StringWriter();
        CsvTableWriter.Write(output, header, [row]);
        return output.ToString();
    }
}
