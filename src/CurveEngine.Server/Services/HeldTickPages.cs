using System.Globalization;
using CurveEngine.Client;
using CurveEngine.Live;

namespace CurveEngine.Server;

/// <summary>Answers <c>ListHeldTicks</c> from any record, for a server or with none.</summary>
internal static class HeldTickPages
{
    private const int DefaultPageSize = 1_000;
    private const int MaxPageSize = 10_000;

    public static V1.ListHeldTicksResponse List(
        IHeldTicks record, V1.ListHeldTicksRequest request, CancellationToken cancellation)
    {
        var (from, to) = Archive.Period(
            request.HasFromUnixNs ? request.FromUnixNs : null, request.HasToUnixNs ? request.ToUnixNs : null);
        var query = new HeldTickQuery(from, to, Wire.OrNull(request.Id)) { IsNewestFirst = request.NewestFirst };

        // The token carries the total, since counting may read the whole record.
        var (after, total) = request.PageToken.Length == 0
            ? (null, (ulong)record.Count(query, cancellation))
            : Parse(request.PageToken);
        var size = request.PageSize == 0 ? DefaultPageSize : (int)Math.Min(request.PageSize, MaxPageSize);
        var (response, bytes) = (new V1.ListHeldTicksResponse { Total = total, Warnings = { record.Gaps() } }, 0);
        foreach (var tick in record.Read(query with { AfterPosition = after }, cancellation))
        {
            if (response.Ticks.Count == size || bytes > Archive.BytesPerPage)
            {
                response.NextPageToken = FormattableString.Invariant($"{response.Ticks[^1].Position}_{total}");
                break;
            }

            response.Ticks.Add(MessageOf(tick));
            bytes += response.Ticks[^1].CalculateSize();
        }

        return response;
    }

    public static V1.TickNotice MessageOf(HeldTick tick)
    {
        var notice = new V1.TickNotice
        {
            TimeUnixNs = tick.TimeUnixNs,
            Source = tick.Source,
            Id = tick.Id,
            HeldBack = tick.IsHeldBack,
            Reason = tick.Reason,
            Released = tick.IsReleased,
            FixingDate = tick.FixingDate is { } date ? Wire.Text(date) : "",
            Position = tick.Position,
            ReceivedTimeUnixNs = tick.WallUnixNs,
        };
        if (tick.Quote is not { } quote)
            return notice;
        notice.Kind = Names.Of(quote.Kind);
        Wire.Set(quote.Value ?? (quote.Bid + quote.Ask) / 2 ?? quote.Bid ?? quote.Ask, value => notice.Value = value);
        Wire.Set(quote.Bid, value => notice.Bid = value);
        Wire.Set(quote.Ask, value => notice.Ask = value);
        return notice;
    }

    private static (ulong? AfterPosition, ulong Total) Parse(string token) =>
        token.Split('_') is [var position, var count]
        && ulong.TryParse(position, CultureInfo.InvariantCulture, out var after)
        && ulong.TryParse(count, CultureInfo.InvariantCulture, out var total)
            ? (after, total)
            : throw Archive.UnknownPageToken();
}
