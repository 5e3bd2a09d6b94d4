using System.Globalization;
using CurveEngine.Calibration;
using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using CurveEngine.MoneyMarket;

namespace CurveEngine.Cli.Tests.Weeks;

/// <summary>
/// A made-up market around the middle of one June, which has a coupon date, an IMM date and Juneteenth. It has its own calendar
/// and its own prices, and knows nothing of the live engine. Its times are New York's.
/// </summary>
internal sealed class TrueMarket
{
    public const string Treasury = "us-treasury";
    public const string Sofr = "usd-sofr";

    private readonly Random _random;
    private readonly int _year;
    private readonly Dictionary<DateOnly, double> _fixingsPct = [];
    private readonly Dictionary<string, (DateOnly Start, DateOnly End)> _quarters = [];
    private readonly Dictionary<string, (DateOnly Date, CurveCalibrator Calibrator, DiscountGrid Grid)> _fits = [];
    private double _levelBp;
    private double _slopeBp;
    private double _swapSpreadBp;

    public TrueMarket(int year, Random random)
    {
        (_year, _random, Now) = (year, random, new(year, 6, 12, 7, 0, 0));
        while (!IsBusinessDay(Today))
            Now = Now.AddDays(-1);
        foreach (var quarter in Enumerable.Range(0, 6))
        {
            var month = new DateOnly(year, 3, 1).AddMonths(3 * quarter);
            _quarters[$"SR3{"HMUZ"[quarter % 4]}{month.Year % 100}"] =
                (ThirdWednesday(month), ThirdWednesday(month.AddMonths(3)));
        }

        int[] bondYears = [1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30], swapYears = [2, 3, 5, 7, 10, 15, 20, 30];
        Bonds =
        [
            .. bondYears.Select(years =>
                Instrument.Bond($"T{years}", 3.5 + (years % 4 * 0.375), new(year + years, years < 5 ? 6 : 8, 15))),
        ];
        Swaps =
        [
            .. _quarters.Keys.Select(code => new Instrument(code, InstrumentType.Future)),
            .. swapYears.Select(
                years => new Instrument($"OIS-{years}Y", InstrumentType.Ois) { Maturity = Tenor.FromYears(years) }),
        ];
        for (var date = new DateOnly(year, 1, 2); date.Month < 7; date = date.AddDays(1))
        {
            if (Market.UsdSofr.FixingCalendar.IsBusinessDay(date))
                _fixingsPct[date] = Math.Round(4.3 + (0.02 * Normal()), 2);
        }
    }

    public DateTime Now { get; private set; }

    public DateOnly Today => DateOnly.FromDateTime(Now);

    /// <summary>June has daylight saving time.</summary>
    public DateTimeOffset Moment => new(Now, TimeSpan.FromHours(-4));

    public Instrument[] Bonds { get; }

    public Instrument[] Swaps { get; }

    /// <summary>A day session, and an evening one before each business day.</summary>
    public bool IsOpen =>
        Now.Hour is >= 7 and < 17 ? IsBusinessDay(Today) : Now.Hour is 18 or 19 && IsBusinessDay(Today.AddDays(1));

    /// <summary>The first future expires within the week.</summary>
    public Instrument[] TradedSwaps => _quarters[Swaps[0].Id].End > TradeDate(Sofr) ? Swaps : Swaps[1..];

    public bool IsBusinessDay(DateOnly date) =>
        date.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday) && date != new DateOnly(_year, 6, 19);

    public DateOnly TradeDate(string market, double agoSeconds = 0) =>
        Following(DateOnly.FromDateTime(Now.AddSeconds(-agoSeconds).AddHours(market == Sofr ? 6 : 5)));

    public Dictionary<DateOnly, double> FixingsBefore(DateOnly date) => _fixingsPct.Where(one => one.Key < date).ToDictionary();

    /// <summary>The level moves 6 bp in a day's session and 3 bp in a night, as one standard deviation.</summary>
    public void Pass(double seconds)
    {
        var stepBp = (IsOpen ? 0.25 : 0.11) * Math.Sqrt(seconds / 60);
        (_levelBp, _slopeBp) = (_levelBp + (stepBp * Normal()), _slopeBp + (0.5 * stepBp * Normal()));
        (_swapSpreadBp, Now) = (_swapSpreadBp + (0.15 * stepBp * Normal()), Now.AddSeconds(seconds));
    }

    /// <summary>Always back towards where it began, so that a week of jumps leaves rates positive.</summary>
    public void Jump(double sizeBp)
    {
        _levelBp -= Math.CopySign(sizeBp, _levelBp);
        _fits.Clear();
    }

    /// <summary>The true quote, as the feed gives it: bonds and futures by price.</summary>
    public Quote QuoteOf(Instrument terms, double offBp = 0) => terms.Type switch
    {
        InstrumentType.Future => Quote.Price(100 - FutureRatePct(_quarters[terms.Id]) - (offBp / 100)),
        InstrumentType.Ois => Quote.Rate(RatePct(terms) + (offBp / 100)),
        _ => Quote.Price(CleanPrice(terms, RatePct(terms) + (offBp / 100))),
    };

    public double RatePct(Instrument terms) =>
        YieldPct((terms.RequireMaturity().From(Today).DayNumber - Today.DayNumber) / 365.0, terms.Type == InstrumentType.Ois);

    /// <summary>Of a fit to the true quotes, with the fixings that are not published yet.</summary>
    public double[] DiscountFactors(string market, double[] years)
    {
        var date = TradeDate(market);
        if (!_fits.TryGetValue(market, out var fit) || fit.Date != date)
        {
            CurveDefinition curve = market == Sofr
                ? new(market, Market.UsdSofr, TradedSwaps) { Fixings = new Fixings(FixingsBefore(date)) }
                : new(market, Market.UsTreasury, Bonds) { Method = CurveMethod.Svensson };
            var calibrator = new CurveCalibrator([curve], TradingDay.Traded(date));
            var start = market == Sofr ? date : Following(date.AddDays(1));
            fit = _fits[market] = (date, calibrator, calibrator.Grid(market, years.Select(one => start.AddDays(Days(one)))));
        }

        foreach (var terms in market == Sofr ? TradedSwaps : Bonds)
            fit.Calibrator.SetQuote(terms.Id, QuoteOf(terms));
        fit.Calibrator.Refit();
        return fit.Grid.Read().ToArray();
    }

    /// <summary>A quote table with today's prices, but for one instrument that has none.</summary>
    public string Table(Instrument[] instruments, string unquoted) => "id,type,coupon,maturity,price,rate\n" + string.Concat(
        from terms in instruments
        let quote = terms.Id == unquoted ? (Quote?)null : QuoteOf(terms)
        let noPrice = terms.Type == InstrumentType.Ois ? "," : ""
        select string.Create(
            CultureInfo.InvariantCulture,
            $"{terms.Id},{terms.Type},{terms.CouponPct},{terms.Maturity},{noPrice}{quote?.Value}\n"));

    public static int Days(double years) => (int)(365 * years);

    public double Normal() => Math.Sqrt(-2 * Math.Log(1 - _random.NextDouble())) * Math.Cos(2 * Math.PI * _random.NextDouble());

    private static DateOnly ThirdWednesday(DateOnly first) => first.AddDays(14 + ((10 - (int)first.DayOfWeek) % 7));

    private DateOnly Following(DateOnly date) => IsBusinessDay(date) ? date : Following(date.AddDays(1));

    private double YieldPct(double years, bool isSwap)
    {
        var movedBp = _levelBp + (_slopeBp * ((years / (years + 10)) - 0.35)) + (isSwap ? _swapSpreadBp : 0);
        return 4.3 - (0.5 * (1 - Math.Exp(-years / 1.5))) + ((isSwap ? 0.5 : 1) * (1 - Math.Exp(-years / 12)))
            + (movedBp * (1 - Math.Exp(-years / 0.7)) / 100);
    }

    private double FutureRatePct((DateOnly Start, DateOnly End) quarter)
    {
        var (growth, today, date) = (1.0, TradeDate(Sofr), quarter.Start);
        for (DateOnly fixedOn = date.AddDays(-1), next; date < today && date < quarter.End; date = next)
        {
            fixedOn = _fixingsPct.ContainsKey(date) ? date : fixedOn;
            for (next = date.AddDays(1); !_fixingsPct.ContainsKey(next) && next < quarter.End;)
                next = next.AddDays(1);
            growth *= 1 + (_fixingsPct[fixedOn] * (next.DayNumber - date.DayNumber) / 36_000);
        }

        var middleYears = (((date.DayNumber + quarter.End.DayNumber) / 2.0) - today.DayNumber) / 365;
        growth *= Math.Pow(1 + (YieldPct(middleYears, isSwap: true) / 36_000), quarter.End.DayNumber - date.DayNumber);
        return (growth - 1) * 36_000 / (quarter.End.DayNumber - quarter.Start.DayNumber);
    }

    private double CleanPrice(Instrument bond, double yieldPct)
    {
        var (settles, maturity, count) = (Following(TradeDate(Treasury).AddDays(1)), bond.RequireMaturity().From(Today), 1);
        while (maturity.AddMonths(-6 * count) > settles)
            count++;
        var (last, next) = (maturity.AddMonths(-6 * count), maturity.AddMonths(6 - (6 * count)));
        var part = (double)(next.DayNumber - settles.DayNumber) / (next.DayNumber - last.DayNumber);
        var (coupon, discount) = (bond.CouponPct.GetValueOrDefault() / 2, 1 / (1 + (yieldPct / 200)));
        var flows = (coupon * (1 - Math.Pow(discount, count)) / (1 - discount)) + (100 * Math.Pow(discount, count - 1));
        return (Math.Pow(discount, part) * flows) - (coupon * (1 - part));
    }
}
