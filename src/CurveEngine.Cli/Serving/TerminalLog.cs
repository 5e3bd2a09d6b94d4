using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;
using Microsoft.Extensions.Logging;

namespace CurveEngine.Cli.Serving;

internal enum LogFormat
{
    Text,
    Json,
}

/// <summary>The server's log on standard error: this program's notes, warnings and errors, or one JSON object a line.</summary>
internal sealed class TerminalLog(Terminal terminal, LogFormat format = LogFormat.Text) : ILoggerProvider, ILogger
{
    public ILogger CreateLogger(string categoryName) => this;

    public IDisposable? BeginScope<TState>(TState state) where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Information;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        if (!IsEnabled(logLevel))
            return;
        var level = logLevel switch { LogLevel.Information => "note", LogLevel.Warning => "warning", _ => "error" };
        var message =
            formatter(state, exception) + (exception is null ? "" : $" {exception.GetType().Name}: {exception.Message}");
        Write(level, message, eventId, state as IEnumerable<KeyValuePair<string, object?>> ?? []);
    }

    /// <summary>Logs a message that is no event of the server's, such as a warning about a file.</summary>
    public void Say(string level, string message) => Write(level, message, new(0, "Message"), []);

    public void Dispose()
    {
    }

    private static void WriteField(Utf8JsonWriter json, string name, object? value)
    {
        json.WritePropertyName(JsonNamingPolicy.SnakeCaseLower.ConvertName(name));
        if (value is null)
            json.WriteNullValue();
        else if (value is int or long or uint or ulong || (value is double number && double.IsFinite(number)))
            JsonSerializer.Serialize(json, value);
        else
            json.WriteStringValue(value is DateOnly date ? $"{date:O}" : Convert.ToString(value, CultureInfo.InvariantCulture));
    }

    private void Write(string level, string message, EventId id, IEnumerable<KeyValuePair<string, object?>> fields)
    {
        if (format == LogFormat.Text)
        {
            terminal.WriteMessage(level, message);
            return;
        }

        // The default encoder writes ASCII alone, so no user's text can break the line or steer a terminal.
        var line = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(line))
        {
            json.WriteStartObject();
            json.WriteString("time", DateTime.UtcNow);
            json.WriteString("level", level);
            json.WriteString("event", id.Name);
            json.WriteString("message", message);
            json.WriteStartObject("fields");
            foreach (var (name, value) in fields.Where(field => field.Key != "{OriginalFormat}"))
                WriteField(json, name, value);
            json.WriteEndObject();
            json.WriteEndObject();
        }

        terminal.Error.WriteLine(Encoding.UTF8.GetString(line.WrittenSpan));
    }
}
