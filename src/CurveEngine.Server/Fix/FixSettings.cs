using System.Security.Cryptography.X509Certificates;

namespace CurveEngine.Server;

/// <param name="Roots">Trusted in place of the system's.</param>
/// <param name="Certificate">Ours, for a venue that asks for one.</param>
internal sealed record FixTls(X509Certificate2Collection? Roots = null, X509Certificate2? Certificate = null);

/// <summary>One FIX 4.4 market-data session. It is no record, so that no text of it can show the password.</summary>
internal sealed class FixSettings
{
    public const int DefaultHeartbeatSeconds = 30;
    public const int DefaultReconnectSeconds = 5;

    /// <summary>The source of its ticks.</summary>
    public required string Name { get; init; }

    public required string Host { get; init; }

    public required int Port { get; init; }

    public required string SenderCompId { get; init; }

    public required string TargetCompId { get; init; }

    public string? SenderSubId { get; init; }

    public string? TargetSubId { get; init; }

    public string? Username { get; init; }

    public string? Password { get; init; }

    public FixTls? Tls { get; init; }

    public int HeartbeatSeconds { get; init; } = DefaultHeartbeatSeconds;

    /// <summary>The pause before a connection, or a spoilt subscription, is made again.</summary>
    public TimeSpan Retry { get; init; } = TimeSpan.FromSeconds(DefaultReconnectSeconds);

    public FixDialect Dialect { get; init; } = new();
}
