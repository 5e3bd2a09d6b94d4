using CurveEngine.Curves;
using CurveEngine.Live;

namespace CurveEngine.Cli.Tests.Weeks;

/// <summary>Holds every update against the true market: a curve is right, or it says that it is not.</summary>
internal sealed class Judge(TrueMarket market)
{
    private const double MaxErrorBp = 5;
    private const double ExcusedSeconds = 60;

    private static readonly double[] SofrYears = [1.0 / 12, 0.25, 0.5, 1, 2, 3, 5, 7, 10, 15, 20, 29];
    private static readonly double[] TreasuryYears = SofrYears[4..];

    private readonly Dictionary<string, (DateTime Time, double[] Factors)> _truth = [];
    private (string Last, string Second, string Third) _lastEvents = ("", "", "");
    private DateTime _jumped;

    public List<string> Faults { get; } = [];

    public long Updates { get; private set; }

    /// <summary>Of a live curve, outside the minute after a jump.</summary>
    public double WorstBp { get; private set; }

    public (long Live, long All) SoundSamples { get; private set; }

    public void NoteJump()
    {
        _jumped = market.Now;
        _truth.Clear();
    }

    /// <param name="frame">The update.</param>
    /// <param name="what">What led to it.</param>
    /// <param name="isSound">Whether it stands for one step of time in which the feed is sound.</param>
    public void See(Frame frame, string what, bool isSound = false)
    {
        Updates++;
        if (!isSound && what != "a silence")
            _lastEvents = ($"{market.Now:T} {what}", _lastEvents.Last, _lastEvents.Second);
        foreach (var curve in frame.Curves)
        {
            if (isSound)
                SoundSamples = (SoundSamples.Live + (curve.Status == CurveStatus.Live ? 1 : 0), SoundSamples.All + 1);
            if (curve is { Status: CurveStatus.Live, Fit: { } fit } && FaultOf(curve, fit.Curve) is { } fault)
                Faults.Add($"{market.Now:s}, after {what}: {curve.Name} is live, and {fault}; before it {_lastEvents}");
        }

        var book = frame.Portfolio("book").Totals;
        if (!book.IsComplete && frame.Curves.All(curve => curve.Status == CurveStatus.Live))
            Faults.Add($"{market.Now:s}, after {what}: the book has no price for {book.Unpriced[0]}");
    }

    private string? FaultOf(CurveView view, DiscountCurve curve)
    {
        var (name, date) = (curve.Market.Name, view.Snapshot.Source.Day.TradeDate);
        if (date != market.TradeDate(name) && date != market.TradeDate(name, agoSeconds: ExcusedSeconds))
            return $"of the trade date {date:O}";
        var points = name == TrueMarket.Sofr ? SofrYears : TreasuryYears;
        if (!_truth.TryGetValue(name, out var truth) || truth.Time != market.Now)
            truth = _truth[name] = (market.Now, market.DiscountFactors(name, points));

        double ErrorBp(double years, double factor) =>
            1e4 * Math.Abs(Math.Log(curve.DiscountFactor(TrueMarket.Days(years) / 365.0) / factor)) / years;
        var (errorBp, years) = points.Zip(truth.Factors, (years, factor) => (ErrorBp(years, factor), years)).Max();
        if ((market.Now - _jumped).TotalSeconds <= ExcusedSeconds && view.HeldQuotes > 0)
            return null;
        WorstBp = Math.Max(WorstBp, errorBp);
        return errorBp <= MaxErrorBp
            ? null
            : $"{errorBp:F1} bp off at {years:0.##} years, with {view.HeldQuotes} quotes held, and {QuotesOf(view)}";
    }

    /// <summary>Each quote less the true one, and its age.</summary>
    private string QuotesOf(CurveView view) => string.Join(", ",
        from pair in view.Snapshot.Source.Terms.Zip(view.Snapshot.Quotes)
        where pair.Second.IsQuoted
        let id = pair.First.Id
        select $"{id} {pair.Second.Quoted - market.QuoteOf(pair.First).Value:F2} {view.AgesById()[id].AgeSeconds} s");
}
