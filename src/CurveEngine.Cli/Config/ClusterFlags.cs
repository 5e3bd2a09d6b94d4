using CurveEngine.Cli.Serving;
using CurveEngine.Journal;

namespace CurveEngine.Cli.Config;

/// <summary>Makes a server one node of several. Each is a flag, and a setting at the top of a config file.</summary>
internal sealed class ClusterFlags(FieldSet command)
{
    private const string LoginVariable = "CURVE_ENGINE_NATS_LOGIN";
    private const int MaxReplicas = 5;
    private const int MaxKeepHours = 100_000;

    private Field<NatsAddress[]> Servers { get; } = command.AddList(
        "--nats",
        "URL,...",
        $"Share one log with other nodes, on NATS JetStream. USER:PASSWORD or a token goes in {LoginVariable}.",
        NatsAddress.Parse);

    private Field<string> Stream { get; } = command.AddField(
        "--nats-stream", "NAME", $"The stream that the nodes share; {ClusterSettings.DefaultStream} by default.",
        ClusterSettings.CheckedName);

    private Field<int?> Replicas { get; } = command.AddCount(
        "--nats-replicas", "The copies of a new stream; 3 by default, or 1 on a lone NATS server.", max: MaxReplicas);

    private Field<int?> KeepHours { get; } = command.AddCount(
        "--nats-keep-hours",
        $"How long the stream keeps what a snapshot includes; {ClusterSettings.DefaultKeepHours} by default.",
        max: MaxKeepHours);

    private Field<string> Credentials { get; } = command.AddText("--nats-creds", "FILE", "A NATS credentials file.");

    private Field<string> CaFile { get; } =
        command.AddText("--nats-ca-file", "FILE", "Ask NATS for TLS, and trust these PEM certificates.");

    private Field<string[]> Groups { get; } = command.AddList(
        "--groups", "NAME,...", "Compute only these curves and portfolios, with all that is joined to them; it needs --nats.",
        name => name);

    private Field<bool> UpgradeRules { get; } = command.AddSwitch(
        "--upgrade-rules", "Switch the cluster to this version's rules, once every node runs this version.");

    /// <summary>Null for a server on its own.</summary>
    public static ClusterSettings? Read(ServeCall serve)
    {
        T? Get<T>(Func<ClusterFlags, Field<T>> flag) => serve.Get(flags => flag(flags.Cluster));
        string? FileOf(Func<ClusterFlags, Field<string>> flag, string mark, string kind) =>
            Secret.OfFile(serve.Flag(flags => flag(flags.Cluster)), Get(flag)) is not { } file ? null
            : file.Text.Contains(mark, StringComparison.Ordinal) ? file.Origin
            : throw new InputException($"{file.Origin}: this is no {kind}");

        var (stream, replicas, hours) = (Get(flags => flags.Stream), Get(flags => flags.Replicas), Get(flags => flags.KeepHours));
        var credentials = FileOf(flags => flags.Credentials, "BEGIN NATS USER JWT", "NATS credentials file");
        var authority = FileOf(flags => flags.CaFile, "BEGIN CERTIFICATE", "PEM certificate");
        var groups = Get(flags => flags.Groups) ?? [];
        if (Get(flags => flags.Servers) is not [_, ..] servers)
        {
            // Half a setting must not leave a node running on its own.
            return (stream ?? credentials ?? authority) is null && (replicas ?? hours) is null && groups.Length == 0
                ? null
                : throw new InputException($"{(groups.Length > 0 ? "--groups and " : "")}the --nats-... settings need --nats");
        }

        return new(servers)
        {
            Stream = stream ?? ClusterSettings.DefaultStream,
            Groups = groups,
            UpgradesRules = Get(flags => flags.UpgradeRules),
            Replicas = replicas,
            Keep = TimeSpan.FromHours(hours ?? ClusterSettings.DefaultKeepHours),
            Login = NatsLogin.Parse(Secret.OfVariable(LoginVariable)?.Text),
            CredentialsFile = credentials,
            CaFile = authority,
        };
    }
}
