using CurveEngine.Instruments;
using static System.FormattableString;

namespace CurveEngine.GSec;

/// <summary>A market observable and tradable quote: tight and deep enough at each of the day's fixed times.</summary>
/// <param name="Mid">The mean mid yield, weighted by the amounts on both sides.</param>
/// <param name="Depth">The day's trades, with the fewest orders and the least amount that stood at any of the times.</param>
internal sealed record MotQuote(Observation Mid, Turnover Depth)
{
    /// <summary>During the day, only the times that have passed count.</summary>
    public static MotQuote? Of(Listing listing, GsecSettings settings, TimeOnly? until)
    {
        var (times, minCrore) = listing.Security.Type == SecurityType.Iib
            ? (settings.IibMotTimes, settings.IibMotAmountCrore)
            : (settings.MotTimes, settings.MotAmountCrore);
        bool IsTradable(BookSnapshot book) =>
            (100 * (book.Bid.YieldPct - book.Offer.YieldPct)) is >= -Turnover.Slack and var spreadBp
            && spreadBp <= settings.MotSpreadBp + Turnover.Slack
            && (settings.MotSize == MotSize.Total ? Amount(book) : Math.Min(book.Bid.AmountCrore, book.Offer.AmountCrore))
                >= minCrore - Turnover.Slack;

        TimeOnly[] due = [.. times.Where(time => !(time > until)).Distinct()];
        BookSnapshot[] books =
            [.. listing.Quotes.Where(book => due.Contains(book.Time) && IsTradable(book)).OrderBy(book => book.Time)];
        if (books.Length < due.Length || !(books.Sum(Amount) > 0))
            return null;

        var lines = $"quotes lines {string.Join(", ", books.Select(book => book.Line))}";
        var (price, yieldPct) =
            listing.At(Quote.Yield(books.Sum(book => Amount(book) * MidPct(book)) / books.Sum(Amount)), lines);
        var mids = books.Select(book => Invariant($"{MidPct(book):0.0000} % for {Amount(book):0.##} crore at {book.Time:HH:mm}"));
        return new(
            new(price, yieldPct, $"the mid yields {string.Join(", ", mids)} ({lines})"),
            listing.Turnover + new Turnover(books.Min(book => book.Bid.Count + book.Offer.Count), books.Min(Amount)));
    }

    private static double Amount(BookSnapshot book) => book.Bid.AmountCrore + book.Offer.AmountCrore;

    private static double MidPct(BookSnapshot book) => (book.Bid.YieldPct + book.Offer.YieldPct).GetValueOrDefault() / 2;
}
