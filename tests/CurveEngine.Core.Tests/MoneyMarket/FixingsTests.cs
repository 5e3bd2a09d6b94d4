using CurveEngine.Core.Tests.Bootstrapping;
using CurveEngine.Files;
using CurveEngine.Markets;
using CurveEngine.MoneyMarket;

namespace CurveEngine.Core.Tests.MoneyMarket;

public class FixingsTests
{
    [Fact]
    public void Good_Friday_has_no_fixing()
    {
        var fixings = Fixings.None.With(Date("2023-04-05"), 4.81).With(Date("2023-04-06"), 4.81).With(Date("2023-04-10"), 4.81)
            .With(Date("2023-04-11"), 4.80);
        Assert.Equal(1.000935267587, fixings.Growth(Date("2023-04-05"), Date("2023-04-12"), Market.UsdSofr), 1e-11);
    }

    [SkippableFact]
    public void Compounded_fixings_give_the_published_index()
    {
        var (fixings, start) = (QuoteSet.SofrFixings, Date("2021-06-23"));
        var index = FixingFile.Read(TestFiles.Shared("data/money-market/sofr-index-2019-2024.csv")).RatesPct;
        var days = index.Keys.Where(day => day > start).ToArray();
        Assert.InRange(days.Length, 700, 900);
        Assert.All(days, day => Assert.Equal(index[day], index[start] * fixings.Growth(start, day, Market.UsdSofr), 1e-8));
    }

    [SkippableFact]
    public void The_calendar_has_exactly_the_fixings_gaps()
    {
        var days = QuoteSet.SofrFixings.RatesPct.Keys.Order().ToArray();
        Assert.Equal(days[1..], days[..^1].Select(day => Market.UsdSofr.Calendar.AddBusinessDays(day, 1)));
    }
}
