using Microsoft.Extensions.Logging;

namespace CurveEngine.Server;

/// <summary>One feed's log events. Every text passes through here, since a venue or an error may repeat the password.</summary>
internal sealed partial class FixLog(FixSettings settings, ILogger log)
{
    private const int MaxTextLength = 400;

    private readonly LogThrottle _rejects = new(), _badMessages = new(), _badTicks = new();
    private string? _lastCause;

    public void LoggedOn()
    {
        _lastCause = null;
        FixLoggedOn(log, settings.Name, settings.Host, settings.Port);
    }

    /// <summary>A venue that is closed all night gives one line.</summary>
    public void Disconnected(string cause)
    {
        if (cause != _lastCause)
            FixDisconnected(log, settings.Name, Safe(cause), settings.Retry.TotalSeconds);
        _lastCause = cause;
    }

    public void Rejected(string what, string cause)
    {
        if (_rejects.Allows(out var unlogged))
            FixRejected(log, settings.Name, Safe(what), Safe(cause), unlogged);
    }

    public void BadMessage(string cause)
    {
        if (_badMessages.Allows(out var unlogged))
            FixBadMessage(log, settings.Name, Safe(cause), unlogged);
    }

    public void BadTick(string id, string cause)
    {
        if (_badTicks.Allows(out var unlogged))
            FixBadTick(log, settings.Name, id, cause, unlogged);
    }

    public void Unquoted(int count, string some) => FixUnquoted(log, settings.Name, count, some);

    public void PasswordInClear() => FixPasswordInClear(log, settings.Name, settings.Host);

    [LoggerMessage(80, LogLevel.Information, "fix '{Source}': logged on to {Host}:{Port}")]
    private static partial void FixLoggedOn(ILogger log, string source, string host, int port);

    [LoggerMessage(81, LogLevel.Warning, "fix '{Source}': {Cause}; trying again every {Seconds} s")]
    private static partial void FixDisconnected(ILogger log, string source, string cause, double seconds);

    [LoggerMessage(
        82, LogLevel.Warning, "fix '{Source}': the venue rejects {What}: {Cause} ({Unlogged} more since the last line)")]
    private static partial void FixRejected(ILogger log, string source, string what, string cause, int unlogged);

    [LoggerMessage(83, LogLevel.Warning, "fix '{Source}': {Cause} ({Unlogged} more since the last line)")]
    private static partial void FixBadMessage(ILogger log, string source, string cause, int unlogged);

    [LoggerMessage(84, LogLevel.Warning, "fix '{Source}': tick of '{Id}' refused: {Cause} ({Unlogged} more since the last line)")]
    private static partial void FixBadTick(ILogger log, string source, string id, string cause, int unlogged);

    [LoggerMessage(85, LogLevel.Warning, "fix '{Source}': the password goes to {Host} unencrypted; \"tls\": true protects it")]
    private static partial void FixPasswordInClear(ILogger log, string source, string host);

    [LoggerMessage(86, LogLevel.Warning, "fix '{Source}': symbols with no data yet: {Count} ({Symbols})")]
    private static partial void FixUnquoted(ILogger log, string source, int count, string symbols);

    private string Safe(string text)
    {
        if (settings.Password is { Length: > 0 } password)
            text = text.Replace(password, "***", StringComparison.Ordinal);
        return text.Length > MaxTextLength ? $"{text[..MaxTextLength]}..." : text;
    }
}
