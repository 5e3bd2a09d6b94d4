using System.Net;

namespace CurveEngine.Server;

/// <summary>Where a server listens. Port 0 takes any free one.</summary>
internal sealed record ServerSettings
{
    public const int UsualPort = 50051;
    public const int UsualHttpPort = 8080;

    /// <summary>If absent, the loopback addresses.</summary>
    public IPAddress? Address { get; init; }

    /// <summary>gRPC, over HTTP/2 with no TLS.</summary>
    public int Port { get; init; } = UsualPort;

    /// <summary>gRPC-Web and the health check, over HTTP/1.1. If absent, there is no such port.</summary>
    public int? HttpPort { get; init; }
}
