using CurveEngine.Calibration;
using CurveEngine.Dates;
using CurveEngine.Instruments;

namespace CurveEngine.Benchmarks.Work;

/// <summary>Bootstrapped curves, of which the first discounts the others. A tick may be of any one's instruments.</summary>
internal abstract class MoneyMarketWorkload(MoneyMarketCurve[] curves) : SharedWorkload
{
    private const int CalendarDays = 52 * 365;

    private readonly (Instrument Terms, double RatePct)[] _opening =
        [.. curves.SelectMany(curve => curve.Definition.Instruments.Zip(curve.RatesPct))];

    public override Tick[] Ticks => field ??= Tick.Stream(_opening.Length, Shifted);

    protected MoneyMarketCurve[] Curves => curves;

    public override PeerTick ForPeer(Tick tick) =>
        new(tick.Index, tick.Quote.Kind == QuoteKind.Price ? tick.Value : tick.Value / 100, 1);

    protected CurveCalibrator NewCalibrator()
    {
        var calibrator = new CurveCalibrator(curves.Select(curve => curve.Definition), MoneyMarketCurve.Day);
        foreach (var tick in _opening.Select((_, index) => Shifted(index, 0)))
            calibrator.SetQuote(tick.Id, tick.Quote);
        calibrator.Refit();
        return calibrator;
    }

    protected void DescribeCurves(JobWriter job, string kind)
    {
        var sofrHolidays = Enumerable.Range(0, CalendarDays).Select(MoneyMarketCurve.TradeDate.AddDays)
            .Where(date => date.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday))
            .Where(date => !BusinessCalendar.Sofr.IsBusinessDay(date));
        job.Date(MoneyMarketCurve.TradeDate).Word(kind).Dates([.. sofrHolidays]).List(curves, curve =>
        {
            job.Date(curve.Date).Word(Names.Of(curve.Definition.Bootstrap.Interpolation));
            job.List(curve.Definition.Instruments, terms => Describe(job, terms)).Dates(curve.GridDates);
        });
    }

    private void Describe(JobWriter job, Instrument terms)
    {
        var opening = Shifted(Array.FindIndex(_opening, one => one.Terms == terms), 0);
        job.Word(Names.Of(terms.Type)).Number(ForPeer(opening).Quote);
        if (terms.Type == InstrumentType.Future)
            job.Word(terms.Id.Split('#')[1]).Number(terms.ConvexityBp.GetValueOrDefault() / 10_000);
        else
            job.Word($"{terms.Maturity}");
    }

    private Tick Shifted(int index, double shiftBp)
    {
        var (terms, ratePct) = (_opening[index].Terms, _opening[index].RatePct + (shiftBp / 100));
        return new(index, terms.Id, terms.Type == InstrumentType.Future ? Quote.Price(100 - ratePct) : Quote.Rate(ratePct));
    }
}
