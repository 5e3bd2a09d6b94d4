namespace CurveEngine.Files.Tests;

public class FixingFileTests
{
    [Theory]
    [InlineData("observation_date,SOFR\n2024-06-18,5.33\n2024-06-19,\n2024-06-20,5.32\n")]
    [InlineData("DATE,DFF\n2024-06-18,5.33\n2024-06-19,.\n2024-06-20,5.32\n")]
    [InlineData("Effective Date,Rate Type,Rate (%),Volume\n6/20/2024,SOFR,5.32,20\n6/19/2024,SOFR,,\n6/18/2024,SOFR,5.33,19\n")]
    [InlineData("18.06.2024;5,33\n19.06.2024;\n20.06.2024;5,32\n")]
    public void Each_layout_gives_the_rates_in_order_and_the_holiday(string text)
    {
        var table = FixingFile.Read(Input(text));

        Assert.Equal([new(Date("2024-06-18"), 5.33), new(Date("2024-06-20"), 5.32)], table.RatesPct.ToArray());
        Assert.Equal([Date("2024-06-19")], table.Holidays);
    }

    [Fact]
    public void A_second_rate_for_a_day_and_a_bad_first_row_are_rejected() =>
        Assert.Equal(
            [1, 3],
            FixingFile.Read(Input("2024-06-1x,5.3\n2024-06-18,5.33\n2024-06-18,5.34\n")).Rejected.Select(row => row.Line));

    [SkippableFact]
    public void The_published_fixings_compound_to_the_published_index()
    {
        var fixings = FixingFile.Read(TestFiles.Shared("data/money-market/sofr-fixings-2021-2026.csv"));
        var index = FixingFile.Read(TestFiles.Shared("data/money-market/sofr-index-2019-2024.csv"));
        var days = fixings.RatesPct.Keys.TakeWhile(day => day <= Date("2024-08-30")).ToArray();
        var growth =
            days.Zip(days.Skip(1), (day, next) => 1 + (fixings.RatesPct[day] * (next.DayNumber - day.DayNumber) / 36_000));

        Assert.Equal(
            index.RatesPct[Date("2024-08-30")], growth.Aggregate(index.RatesPct[days[0]], (level, step) => level * step), 1e-8);
        Assert.Empty(fixings.Warnings);
        Assert.Contains("compounded index", Assert.Single(index.Warnings));
    }

    [Fact]
    public void A_compounded_index_in_place_of_rates_draws_a_warning()
    {
        var levels = Enumerable.Range(0, 40).Select(day => $"{Date("2026-01-05").AddDays(day):O},{1.2 + (day * 0.00012345):F8}");
        var table = FixingFile.Read(Input(string.Join('\n', levels.Prepend("DATE,SOFRINDEX"))));
        Assert.Contains("compounded index", Assert.Single(table.Warnings));
    }
}
