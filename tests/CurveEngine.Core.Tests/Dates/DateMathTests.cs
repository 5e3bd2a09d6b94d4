using CurveEngine.Dates;

namespace CurveEngine.Core.Tests.Dates;

public class DateMathTests
{
    [Theory]
    [InlineData("2007-01-15", "2007-07-15", 180)]
    [InlineData("2007-01-31", "2007-02-28", 28)]
    [InlineData("2007-02-28", "2007-03-31", 33)]
    [InlineData("2007-09-30", "2007-10-31", 30)]
    [InlineData("2006-08-31", "2007-02-28", 178)]
    public void Thirty_360_is_the_bond_basis(string start, string end, int days) =>
        Assert.Equal(days / 360.0, DayCount.Thirty360.YearFraction(Date(start), Date(end)));

    [Theory]
    [InlineData("2023-02-28", 12, "2024-02-29")]
    [InlineData("2024-02-28", 6, "2024-08-28")]
    [InlineData("2024-06-30", -6, "2023-12-31")]
    public void A_month_end_goes_to_a_month_end(string start, int months, string end) =>
        Assert.Equal(Date(end), Date(start).AddMonthsKeepingMonthEnd(months));
}
