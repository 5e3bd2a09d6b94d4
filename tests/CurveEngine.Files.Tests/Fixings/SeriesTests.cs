using CurveEngine.Markets;

namespace CurveEngine.Files.Tests;

/// <summary>Only the market's own index counts.</summary>
public sealed class SeriesTests
{
    private static readonly ReadOptions Sofr = new() { Market = Market.UsdSofr };

    [Theory]
    [InlineData(
        "Effective Date,Rate Type,Rate (%),SOFR Index\n03/14/2025,EFFR,4.33,\n03/14/2025,SOFRAI,,1.2\n03/14/2025,SOFR,4.3,")]
    [InlineData("date,name,value\n2025-03-14,Secured Overnight Financing Rate,4.3\n2025-03-14,TGCR,4.28")]
    [InlineData("date,EFFR,SOFR30DAYAVG,SOFR\n2025-03-14,4.33,4.35,4.3")]
    [InlineData("date,SOFRRATE Index\n2025-03-14,4.3")]
    [InlineData("date,type,rate\n2025-03-14,fixing,4.3")]
    [InlineData("date,close\n2025-03-14,4.3")]
    public void The_index_is_found_among_other_series(string text)
    {
        var table = FixingFile.Read(Input(text, Sofr));
        Assert.Equal(KeyValuePair.Create(Date("2025-03-14"), 4.3), Assert.Single(table.RatesPct));
        Assert.Equal((0, 0), (table.Rejected.Count, table.Warnings.Count));
    }

    [Theory]
    [InlineData("date,EFFR")]
    [InlineData("DATE,DFF")]
    [InlineData("date,SOFR30DAYAVG")]
    [InlineData("date,SOFR Index")]
    [InlineData("date,SOFR99")]
    [InlineData("date,3M Term SOFR")]
    [InlineData("date,Fed Funds (%)")]
    [InlineData("date,SONIA")]
    [InlineData("date,USD3MTD156N")]
    [InlineData("date,rate,Rate Type")]
    public void A_file_of_another_series_alone_is_refused(string header)
    {
        var text = $"{header}\n2025-03-14,4.33{(header.EndsWith("Type", StringComparison.Ordinal) ? ",XYZ" : "")}";
        Assert.Contains("no daily fixings of SOFR", FaultOf(() => FixingFile.Read(Input(text, Sofr))), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("2.2 2.43 5.25 2.55 1.95", "")]
    [InlineData("1.2 1.1 0.26 0.54 0.1", "")]
    [InlineData("4.33 433 4.31 0.0433 4.3", "3 5")]
    [InlineData("43.3 4.33 4.31", "2")]
    public void A_fixing_in_the_wrong_unit_is_rejected_and_a_real_spike_is_not(string rates, string lines)
    {
        var rows = rates.Split(' ').Select((rate, k) => $"2025-03-{10 + k},{rate}");
        var table = FixingFile.Read(Input(string.Join('\n', rows.Prepend("date,rate")), Sofr));
        Assert.Equal(lines, string.Join(' ', table.Rejected.Select(row => row.Line)));
        Assert.Equal(rates.Split(' ').Length - table.Rejected.Count, table.RatesPct.Count);
    }

    [Fact]
    public void A_fixing_of_a_Saturday_draws_a_warning() => Assert.EndsWith(
        "SOFR does not fix on 2025-03-15; not used",
        Assert.Single(FixingFile.Read(Input("date,rate\n2025-03-15,4.3", Sofr)).Warnings),
        StringComparison.Ordinal);

    [Fact]
    public void LIBOR_is_the_three_month_dollar_rate()
    {
        const string Text = "date,SOFR,1M LIBOR,3M LIBOR\n2019-03-14,2.4,2.5,2.6";
        Assert.Equal([2.6], FixingFile.Read(Input(Text, new() { Market = Market.UsdLibor })).RatesPct.Values);
    }

    [Fact]
    public void A_title_of_another_series_draws_a_warning() => Assert.Contains(
        "its title",
        Assert.Single(FixingFile.Read(Input("Effective Federal Funds Rate\ndate,rate\n2025-03-14,4.33", Sofr)).Warnings),
        StringComparison.Ordinal);
}
