using System.Globalization;
using System.Text.RegularExpressions;

namespace CurveEngine.Server;

/// <summary>Reads MDEntryDate (272) and MDEntryTime (273), which are in UTC.</summary>
internal static partial class EntryTime
{
    private const long NsPerDay = 86_400 * UnixTime.NsPerSecond;

    /// <summary>How far the clock of a venue's book may run ahead of the one that stamps its messages.</summary>
    private const long MaxLeadNs = 120 * UnixTime.NsPerSecond;

    /// <summary>The latest moment, up to the message's sending, that the fields allow. Null if the entry has neither.</summary>
    public static long? UnixNsOf(MarketDataFields entry, long sentUnixNs)
    {
        // Some venues put a whole timestamp in MDEntryTime.
        var (date, time) = entry.Time?.Split('-', 2) is [var day, var clock] ? (day, clock) : (entry.Date, entry.Time);
        if ((date ?? time) is null)
            return null;
        var timeNs = time is null ? NsPerDay : SinceMidnightNs(time);
        var midnightUnixNs = date is null ? (sentUnixNs + MaxLeadNs - timeNs) / NsPerDay * NsPerDay : MidnightUnixNs(date);
        return (long)Int128.Min((Int128)midnightUnixNs + timeNs, sentUnixNs);
    }

    private static long MidnightUnixNs(string date) => DateTimeOffset.TryParseExact(
        date, "yyyyMMdd", CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var midnight)
        ? Math.Max(0, UnixTime.Ns(midnight))
        : throw new InputException($"MDEntryDate (272) '{date}' is not of the form YYYYMMDD");

    private static long SinceMidnightNs(string time)
    {
        if (TimeOfDay().Match(time) is not { Success: true, Groups: var parts })
            throw new InputException($"MDEntryTime (273) '{time}' is not of the form HH:MM:SS or HH:MM:SS.sss");
        decimal Part(int index) => decimal.Parse(parts[index].ValueSpan, CultureInfo.InvariantCulture);
        return (long)(((3600 * Part(1)) + (60 * Part(2)) + Part(3)) * UnixTime.NsPerSecond);
    }

    /// <summary>FIX allows a leap second, and up to picoseconds.</summary>
    [GeneratedRegex(@"^([01][0-9]|2[0-3]):([0-5][0-9]):((?:[0-5][0-9]|60)(?:\.[0-9]{1,12})?)$")]
    private static partial Regex TimeOfDay();
}
