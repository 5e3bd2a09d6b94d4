using CurveEngine.Dates;

namespace CurveEngine.Core.Tests.Dates;

public class BusinessCalendarTests
{
    [Theory]
    [InlineData(2021, "01-01 01-18 02-15 05-31 07-05 09-06 10-11 11-11 11-25 12-24")]
    [InlineData(2022, "01-17 02-21 04-15 05-30 06-20 07-04 09-05 10-10 11-11 11-24 12-26")]
    [InlineData(2023, "01-02 01-16 02-20 05-29 06-19 07-04 09-04 10-09 11-23 12-25")]
    [InlineData(2024, "01-01 01-15 02-19 03-29 05-27 06-19 07-04 09-02 10-14 11-11 11-28 12-25")]
    public void The_US_bond_market_closes_as_SIFMA_recommends(int year, string days) =>
        Assert.Equal(days, Holidays(BusinessCalendar.UsGovernmentBonds, year));

    [Theory]
    [InlineData(2020, "01-01 01-20 02-17 05-25 09-07 10-12 11-11 11-26 12-25")]
    [InlineData(2021, "01-01 01-18 02-15 05-31 07-05 09-06 10-11 11-11 11-25")]
    public void The_Federal_Reserve_opens_on_the_Friday_before_a_Saturday_holiday(int year, string days) =>
        Assert.Equal(days, Holidays(BusinessCalendar.NewYork, year));

    [Theory]
    [InlineData(2012, "01-02 04-06 04-09 05-07 06-04 06-05 08-27 12-25 12-26")]
    [InlineData(2020, "01-01 04-10 04-13 05-08 05-25 08-31 12-25 12-28")]
    [InlineData(2021, "01-01 04-02 04-05 05-03 05-31 08-30 12-27 12-28")]
    [InlineData(2022, "01-03 04-15 04-18 05-02 06-02 06-03 08-29 09-19 12-26 12-27")]
    [InlineData(2023, "01-02 04-07 04-10 05-01 05-08 05-29 08-28 12-25 12-26")]
    public void London_closes_on_the_bank_holidays_of_England(int year, string days) =>
        Assert.Equal(days, Holidays(BusinessCalendar.London, year));

    [Theory]
    [InlineData(1999, "01-01 12-31")]
    [InlineData(2022, "04-15 04-18 12-26")]
    [InlineData(2025, "01-01 04-18 04-21 05-01 12-25 12-26")]
    public void Target_never_moves_a_holiday(int year, string days) =>
        Assert.Equal(days, Holidays(BusinessCalendar.Target, year));

    [Theory]
    [InlineData("1954-04-18")]
    [InlineData("1981-04-19")]
    [InlineData("2008-03-23")]
    [InlineData("2038-04-25")]
    [InlineData("2049-04-18")]
    [InlineData("2076-04-19")]
    public void Easter_is_right_in_its_awkward_years(string sunday) =>
        Assert.Equal(Date(sunday).AddDays(2), BusinessCalendar.London.AddBusinessDays(Date(sunday).AddDays(-3), 1));

    [Theory]
    [InlineData("2023-04-07", false)]
    [InlineData("2021-04-02", false)]
    [InlineData("2024-06-19", false)]
    [InlineData("2028-04-14", false)]
    [InlineData("2021-12-31", true)]
    [InlineData("2023-11-10", true)]
    public void SOFR_has_its_own_fixing_days(string date, bool hasFixing) =>
        Assert.Equal(hasFixing, BusinessCalendar.Sofr.IsBusinessDay(Date(date)));

    [SkippableFact]
    public void The_SOFR_calendar_is_the_days_with_a_published_fixing()
    {
        var published = File.ReadLines(TestFiles.Shared("data/money-market/sofr-fixings-2021-2026.csv")).Skip(1)
            .Select(line => line.Split(',')).Where(cells => cells[1] is not ("" or ".")).Select(cells => Date(cells[0])).ToList();
        Assert.Equal(published, Days(published[0], published[^1]).Where(BusinessCalendar.Sofr.IsBusinessDay));
    }

    [Theory]
    [InlineData("2024-03-30", "2024-04-02", "2024-03-28", "2024-03-28")]
    [InlineData("2024-06-15", "2024-06-17", "2024-06-14", "2024-06-17")]
    [InlineData("2024-06-14", "2024-06-14", "2024-06-14", "2024-06-14")]
    public void A_closed_day_rolls(string date, string following, string preceding, string modified)
    {
        Assert.Equal(Date(following), BusinessCalendar.London.Following(Date(date)));
        Assert.Equal(Date(preceding), BusinessCalendar.London.Preceding(Date(date)));
        Assert.Equal(Date(modified), BusinessCalendar.London.ModifiedFollowing(Date(date)));
    }

    [Theory]
    [InlineData("2024-06-28", "1M", "2024-07-31")]
    [InlineData("2024-05-30", "1M", "2024-06-28")]
    [InlineData("2024-05-31", "1D", "2024-06-03")]
    [InlineData("2024-03-22", "1W", "2024-03-28")]
    public void A_money_market_term_keeps_to_its_month(string start, string tenor, string end) =>
        Assert.Equal(Date(end), BusinessCalendar.London.Advance(Date(start), Tenor.Parse(tenor)));

    private static IEnumerable<DateOnly> Days(DateOnly first, DateOnly last) =>
        Enumerable.Range(0, first.DaysUntil(last) + 1).Select(first.AddDays);

    private static string Holidays(BusinessCalendar calendar, int year) => string.Join(
        ' ',
        Days(new(year, 1, 1), new(year, 12, 31))
            .Where(day => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday) && !calendar.IsBusinessDay(day))
            .Select(day => $"{day:MM-dd}"));
}
