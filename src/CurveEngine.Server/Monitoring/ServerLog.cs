using System.Net;
using Microsoft.Extensions.Logging;

namespace CurveEngine.Server;

/// <summary>The server's log events. Their ids, names and fields are stable. A caller's mistake is no warning.</summary>
internal static partial class ServerLog
{
    [LoggerMessage(1, LogLevel.Information, "listening: gRPC on {GrpcUrl}, the dashboard and gRPC-Web on {HttpUrl}")]
    public static partial void Listening(this ILogger log, string grpcUrl, string httpUrl);

    [LoggerMessage(2, LogLevel.Information, "listening: gRPC on {GrpcUrl}")]
    public static partial void ListeningWithoutWeb(this ILogger log, string grpcUrl);

    [LoggerMessage(3, LogLevel.Information, "warm after {Seconds:F1} s")]
    public static partial void Warm(this ILogger log, double seconds);

    [LoggerMessage(4, LogLevel.Warning, "port {Port} is taken, so there is no dashboard; --http-port chooses another")]
    public static partial void HttpPortTaken(this ILogger log, int? port);

    [LoggerMessage(5, LogLevel.Warning, "listening on {Address} without {Missing}")]
    public static partial void Insecure(this ILogger log, IPAddress? address, string missing);

    [LoggerMessage(10, LogLevel.Information, "curve '{Curve}' of {TradeDate:O} is {Status}: {Detail}")]
    public static partial void CurveStatusChanged(
        this ILogger log, string curve, DateOnly tradeDate, string status, string detail);

    [LoggerMessage(11, LogLevel.Warning, "the {Index} fixing of {Date:O} is overdue; the latest, {RatePct} %, stands in for it")]
    public static partial void FixingOverdue(this ILogger log, string index, DateOnly date, double ratePct);

    [LoggerMessage(
        20, LogLevel.Information, "refused {Route} to {Caller} at {Address}: {Cause} ({Unlogged} more since the last line)")]
    public static partial void Refused(
        this ILogger log, string route, string caller, IPAddress? address, string cause, int unlogged);

    [LoggerMessage(21, LogLevel.Information, "{Route} by {Caller} at {Address}: {Code}")]
    public static partial void AdminCall(this ILogger log, string route, string? caller, IPAddress? address, string code);

    [LoggerMessage(22, LogLevel.Warning, "cannot get the sign-on authority's keys: {Cause}")]
    public static partial void AuthorityUnreachable(this ILogger log, string cause);

    [LoggerMessage(23, LogLevel.Warning, "the last good JWT keys stay in use: {Cause}")]
    public static partial void JwtKeyUnreadable(this ILogger log, string cause);
}
