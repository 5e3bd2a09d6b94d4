namespace CurveEngine.Journal;

/// <summary>Where the nodes' shared log is, and how it is kept.</summary>
/// <param name="Servers">Some or all of one NATS cluster's servers.</param>
internal sealed record ClusterSettings(IReadOnlyList<NatsAddress> Servers)
{
    public const string DefaultStream = "curve-engine";
    public const int DefaultKeepHours = 24;

    /// <summary>Nodes that name the same stream are one engine.</summary>
    public string Stream { get; init; } = DefaultStream;

    /// <summary>Curves and portfolios whose groups alone this node computes; if empty, it computes all.</summary>
    public IReadOnlyList<string> Groups { get; init; } = [];

    /// <summary>The copies of a new stream. If absent, three on a cluster, and one on a lone server.</summary>
    public int? Replicas { get; init; }

    /// <summary>How long an event stays in the stream. It stays longer if no snapshot includes it.</summary>
    public TimeSpan Keep { get; init; } = TimeSpan.FromHours(DefaultKeepHours);

    public NatsLogin? Login { get; init; }

    /// <summary>A NATS credentials file, with a user's JWT and seed.</summary>
    public string? CredentialsFile { get; init; }

    /// <summary>The authority that signed the servers' certificates, where the system does not know it.</summary>
    public string? CaFile { get; init; }

    /// <summary>Measures how long a write has waited.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>Bounds what a starting node has to replay.</summary>
    public ulong PositionsPerSnapshot { get; init; } = 500_000;

    public string Subject => $"{Stream}.events";

    public string Bucket => $"{Stream}-snapshots";

    public static string CheckedName(string stream) =>
        stream.Length is > 0 and <= 64 && stream.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_')
            ? stream
            : throw new InputException($"'{stream}' is not a name of up to 64 letters, digits, - and _");

    /// <summary>A snapshot is also taken at each multiple of this, by the stream's clock.</summary>
    public TimeSpan SnapshotPeriod { get; init; } = TimeSpan.FromMinutes(10);

    /// <summary>Whether this node's start switches every node to its rules. Nodes that do not know them then exit.</summary>
    public bool UpgradesRules { get; init; }

    public override string ToString() => $"stream '{Stream}' on {string.Join(", ", Servers)}";
}
