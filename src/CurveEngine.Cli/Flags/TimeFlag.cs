using System.Globalization;
using CurveEngine.Dates;
using CurveEngine.Files;
using CurveEngine.Live;
using CurveEngine.Markets;

namespace CurveEngine.Cli.Flags;

internal static class TimeFlag
{
    /// <summary>A time with no zone is the market's, and one with no date is on the market's date at that moment.</summary>
    public static long UnixNsOf(this Market market, TickTime time, long momentUnixNs)
    {
        var local = TimeZoneInfo.ConvertTime(UnixTime.Moment(momentUnixNs), market.Zone());
        return UnixTime.Ns(time.ToInstant(market.Zone(), DateOnly.FromDateTime(local.DateTime)));
    }

    /// <summary>A date alone stands for its end, but a period starts with it.</summary>
    public static TickTime AsStart(this TickTime time) =>
        time.TimeOfDay == TimeOnly.MaxValue ? time with { TimeOfDay = TimeOnly.MinValue } : time;

    /// <summary>A time of day, a moment with or without its zone, or a date, which stands for its end.</summary>
    public static TickTime Parse(string text)
    {
        if (TimeOnly.TryParseExact(
            text, ["H:mm", "H:mm:ss.FFFFFFF"], CultureInfo.InvariantCulture, DateTimeStyles.None, out var time))
            return new(null, time, null);
        if (DateMath.ParseIso(text) is { } date)
            return new(date, TimeOnly.MaxValue, null);

        string[] forms = ["yyyy-MM-dd'T'H:mmK", "yyyy-MM-dd'T'H:mm:ss.FFFFFFFK"];
        return DateTime.TryParseExact(
            text.Replace(' ', 'T'), forms, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out var moment)
            ? new(
                DateOnly.FromDateTime(moment),
                TimeOnly.FromDateTime(moment),
                moment.Kind == DateTimeKind.Utc ? TimeSpan.Zero : null)
            : throw new InputException($"'{text}' is not a time such as 15:30, 2024-12-02T15:30:00 or 2024-12-02T20:30:00Z");
    }
}
