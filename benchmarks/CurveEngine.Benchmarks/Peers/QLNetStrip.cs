using CurveEngine.Benchmarks.Work;
using QLNet;

namespace CurveEngine.Benchmarks.Peers;

/// <summary>QLNet's <see cref="PiecewiseYieldCurve"/> on LIBOR quotes. It makes the schedules itself, from tenors.</summary>
internal class QLNetStrip : QLNetRun
{
    private const BusinessDayConvention Roll = BusinessDayConvention.ModifiedFollowing;

    private readonly Calendar _days =
        new JointCalendar(new UnitedKingdom(), new UnitedStates(UnitedStates.Market.FederalReserve));
    private readonly List<double> _times;

    public QLNetStrip(JobReader job, double accuracy)
    {
        // SOFR's holidays are of no use here.
        job.List(job.Date);
        Curve = job.List(() => NextCurve(job, accuracy)).Single();
        _times = job.Times(Curve);
        Curve.discount(0.0);
    }

    protected YieldTermStructure Curve { get; }

    protected List<(SimpleQuote Quote, double PerBp)> Quotes { get; } = [];

    protected sealed override void Take(PeerTick tick, List<double> results)
    {
        Quotes[tick.Index].Quote.setValue(tick.Quote);
        Read(results);
    }

    protected virtual void Read(List<double> results)
    {
        foreach (var time in _times)
            results.Add(Curve.discount(time, true));
    }

    // A contract is given by its place in the strip, and runs to the next IMM date.
    private static FuturesRateHelper NextFuture(JobReader job, Handle<Quote> price)
    {
        var start = Settings.evaluationDate();
        for (var place = job.Number(); place > 0; place--)
            start = IMM.nextDate(start);
        return new(price, start, IMM.nextDate(start), new Actual360(), new Handle<Quote>(new SimpleQuote(job.Number())));
    }

    private PiecewiseYieldCurve<Discount, LogLinear> NextCurve(JobReader job, double accuracy)
    {
        var (date, interpolation, helpers) = (job.Date(), job.Word(), job.List(() => NextHelper(job)));
        return interpolation == "log-linear"
            ? new(date, helpers, new Actual365Fixed(), [], [], accuracy)
            : throw new PeerException($"QLNet's side has no {interpolation} curve");
    }

    private RateHelper NextHelper(JobReader job)
    {
        var type = job.Word();
        Quotes.Add((new SimpleQuote(job.Number()), type == "future" ? -0.01 : 0.0001));
        var quote = new Handle<Quote>(Quotes[^1].Quote);
        var bondBasis = new Thirty360(Thirty360.Thirty360Convention.BondBasis);
        return type switch
        {
            "future" => NextFuture(job, quote),
            "deposit" => new DepositRateHelper(quote, Libor(job.Word())),
            "swap" => new SwapRateHelper(quote, new(job.Word()), _days, Frequency.Semiannual, Roll, bondBasis, Libor("3M")),
            _ => throw new PeerException($"QLNet's side has no {type}"),
        };
    }

    private IborIndex Libor(string tenor) =>
        new("LIBOR", new Period(tenor), 2, new USDCurrency(), _days, Roll, true, new Actual360());
}
