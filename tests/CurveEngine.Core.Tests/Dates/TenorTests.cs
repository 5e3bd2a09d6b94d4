using CurveEngine.Dates;

namespace CurveEngine.Core.Tests.Dates;

public class TenorTests
{
    [Theory]
    [InlineData("10Y", 120, 0, "10Y")]
    [InlineData("1y6m", 18, 0, "18M")]
    [InlineData("2.5Y", 30, 0, "30M")]
    [InlineData(" 3 Mo ", 3, 0, "3M")]
    [InlineData("17-Week", 0, 119, "17W")]
    [InlineData("10 days", 0, 10, "10D")]
    [InlineData("0D", 0, 0, "0D")]
    public void Common_spellings_are_read(string text, int months, int days, string shortest)
    {
        var tenor = Tenor.Parse(text);
        Assert.Equal((months, days, shortest), (tenor.Months, tenor.Days, tenor.ToString()));
    }

    [Theory]
    [InlineData("")]
    [InlineData("10")]
    [InlineData("-1Y")]
    [InlineData("1.1Y")]
    [InlineData("151Y")]
    [InlineData("6M1Y")]
    [InlineData("2024-02-30")]
    [InlineData("02/03/2024")]
    public void Other_text_is_refused_by_name(string text)
    {
        Assert.Contains($"'{text}'", Assert.Throws<InputException>(() => Tenor.Parse(text)).Message);
        Assert.Contains($"'{text}'", Assert.Throws<InputException>(() => DateOrTenor.Parse(text)).Message);
    }

    [Theory]
    [InlineData("1M", "2024-02-29")]
    [InlineData("2031-05-15", "2031-05-15")]
    public void A_tenor_counts_from_the_start_and_a_date_does_not(string text, string date)
    {
        Assert.Equal(Date(date), DateOrTenor.Parse(text).From(Date("2024-01-31")));
        Assert.Equal(text, DateOrTenor.Parse(text).ToString());
    }

    [Fact]
    public void Mangled_text_is_refused_or_reads_back_from_its_spelling()
    {
        var read = 0;
        foreach (var text in Mangled.Versions(6, "10Y", "1Y6M", "2.5Y", "3 Mo", "2 weeks"))
        {
            if (!Tenor.TryParse(text, out var tenor))
                continue;
            read++;
            Assert.Equal(tenor, Tenor.Parse(tenor.ToString()));
            Assert.InRange(tenor.After(Date("2024-01-01")), Date("2024-01-01"), Date("2174-01-01"));
        }

        Assert.InRange(read, 100, 4000);
    }
}
