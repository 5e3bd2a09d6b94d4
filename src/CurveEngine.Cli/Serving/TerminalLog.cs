using Microsoft.Extensions.Logging;

namespace CurveEngine.Cli.Serving;

/// <summary>The server's log, as this program's warnings and errors.</summary>
internal sealed class TerminalLog(Terminal terminal) : ILoggerProvider, ILogger
{
    public ILogger CreateLogger(string categoryName) => this;

    public IDisposable? BeginScope<TState>(TState state) where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning;

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        if (!IsEnabled(logLevel))
            return;
        var message = formatter(state, exception) + (exception is null ? "" : $" {exception.GetType().Name}: {exception.Message}");
        if (logLevel == LogLevel.Warning)
            terminal.Warn(message);
        else
            terminal.Fail(message);
    }

    public void Dispose()
    {
    }
}
