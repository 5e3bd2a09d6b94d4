using System.Diagnostics;
using System.Net.NetworkInformation;
using System.Text.Json;

namespace CurveEngine.Tests;

internal sealed record NatsRoles(bool LeadsStream, bool LeadsMetadata, int Consumers, int Clients);

/// <summary>NATS servers of a test's own, on free loopback ports and in a temporary folder.</summary>
internal sealed class NatsCluster : IDisposable
{
    private const string JetStreamReport = "jsz?accounts=true&streams=true";

    private static readonly HttpClient Monitor = new(new SocketsHttpHandler { UseProxy = false });

    private readonly string _program = Find();
    private readonly Server[] _servers;
    private readonly string[] _flags;

    private NatsCluster(int size, string[] flags)
    {
        Folder = Directory.CreateTempSubdirectory("curve-engine-nats-").FullName;
        var ports = FreePorts(3 * size);
        (_servers, _flags) = ([.. ports.Chunk(3).Select(three => new Server(three[0], three[1], three[2]))], flags);
    }

    public string Folder { get; }

    public string[] Urls => [.. _servers.Select(server => $"nats://127.0.0.1:{server.Port}")];

    public string Logs => string.Join('\n', Directory.GetFiles(Folder, "*.log").SelectMany(File.ReadLines));

    /// <summary>Skips the calling <c>[SkippableFact]</c> where there is no nats-server, but fails it in CI.</summary>
    public static async Task<NatsCluster> StartAsync(int size, params string[] flags)
    {
        var cluster = new NatsCluster(size, flags);
        try
        {
            await Task.WhenAll(Enumerable.Range(0, size).Select(cluster.RestartAsync));
            return cluster;
        }
        catch
        {
            cluster.Dispose();
            throw;
        }
    }

    /// <summary>Ports below those that the system gives out itself, so that they are still free after a restart.</summary>
    public static int[] FreePorts(int count) =>
        [.. Enumerable.Range(0, 10_000).Select(_ => Random.Shared.Next(10_000, 32_000)).Distinct().Where(IsFree).Take(count)];

    /// <summary>Waits for a condition, and fails with its name if it never comes.</summary>
    public static async Task UntilAsync(string what, Func<Task<bool>> isDone)
    {
        for (var clock = Stopwatch.StartNew(); !await isDone(); await Task.Delay(20))
            Assert.True(clock.Elapsed < TimeSpan.FromSeconds(90), $"Timed out waiting until {what}.");
    }

    public static Task UntilAsync(string what, Func<bool> isDone) => UntilAsync(what, () => Task.FromResult(isDone()));

    public void Kill(int index)
    {
        using var process = _servers[index].Process;
        _servers[index].Process = null;
        process?.Kill();
        process?.WaitForExit();
    }

    /// <summary>Stops a server and leaves its connections open, as the death of its machine does.</summary>
    public void Freeze(int index)
    {
        using var signal = Process.Start("sh", ["-c", $"kill -STOP {_servers[index].Process?.Id}"]);
        signal.WaitForExit();
        Assert.Equal(0, signal.ExitCode);
    }

    public async Task RestartAsync(int index)
    {
        Kill(index);
        var (server, name) = (_servers[index], $"n{index}");
        string[] routes = _servers.Length == 1 ? [] :
        [
            "--cluster_name", "test", "--cluster", $"nats://127.0.0.1:{server.RoutePort}",
            "--routes", string.Join(',', _servers.Select(other => $"nats://127.0.0.1:{other.RoutePort}")),
        ];
        server.Process = Process.Start(
            _program,
            [
                "--jetstream", "--addr", "127.0.0.1", "--port", $"{server.Port}", "--http_port", $"{server.HttpPort}",
                "--name", name, "--store_dir", Path.Combine(Folder, name), "--log", Path.Combine(Folder, $"{name}.log"),
                .. routes, .. _flags,
            ]);
        await UntilAsync($"{name} listens", async () => await AskAsync(server, "varz") is not null && !IsFree(server.Port));
    }

    /// <summary>The server that leads a stream, once all the others have caught up with it.</summary>
    public async Task<int> SettledLeaderAsync(string stream)
    {
        var leader = -1;
        await UntilAsync($"every replica of '{stream}' is current", async () =>
        {
            var reports = await Task.WhenAll(_servers.Select(server => AskAsync(server, JetStreamReport)));
            leader = Enumerable.Range(0, reports.Length).FirstOrDefault(index => Leads(reports[index], $"n{index}", stream), -1);
            return leader >= 0;
        });
        return leader;
    }

    /// <summary>What a server says that it does.</summary>
    public async Task<NatsRoles> RolesAsync(int index, string stream)
    {
        var (report, name) = (await AskAsync(_servers[index], JetStreamReport), $"n{index}");
        var details = StreamDetails(report, stream).ToArray();
        return new(
            LeadsStream: details.Any(detail => LeaderOf(detail, "cluster") == name),
            LeadsMetadata: LeaderOf(report, "meta_cluster") == name,
            Consumers: details.Sum(detail => detail.GetProperty("state").GetProperty("consumer_count").GetInt32()),
            Clients: (await AskAsync(_servers[index], "connz"))?.GetProperty("num_connections").GetInt32() ?? 0);
    }

    public void Dispose()
    {
        for (var index = 0; index < _servers.Length; index++)
            Kill(index);
        Directory.Delete(Folder, recursive: true);
    }

    private static bool Leads(JsonElement? report, string server, string stream) =>
        StreamDetails(report, stream).Any(detail => LeaderOf(detail, "cluster") == server
            && Items(detail.GetProperty("cluster"), "replicas").All(replica => replica.GetProperty("current").GetBoolean()));

    private static IEnumerable<JsonElement> StreamDetails(JsonElement? report, string stream) =>
        Items(report, "account_details").SelectMany(account => Items(account, "stream_detail"))
            .Where(detail => detail.GetProperty("name").GetString() == stream);

    private static string? LeaderOf(JsonElement? parent, string groupName) =>
        parent is { } json && json.TryGetProperty(groupName, out var group) && group.TryGetProperty("leader", out var leader)
            ? leader.GetString()
            : null;

    private static JsonElement[] Items(JsonElement? parent, string name) =>
        parent is { } json && json.TryGetProperty(name, out var list) ? [.. list.EnumerateArray()] : [];

    private static async Task<JsonElement?> AskAsync(Server server, string path)
    {
        try
        {
            return JsonElement.Parse(await Monitor.GetStringAsync($"http://127.0.0.1:{server.HttpPort}/{path}"));
        }
        catch (HttpRequestException)
        {
            return null;
        }
    }

    private static bool IsFree(int port) => !IPGlobalProperties.GetIPGlobalProperties()
        .GetActiveTcpListeners().Any(listener => listener.Port == port);

    private static string Find()
    {
        // Debian puts it in /usr/sbin, which a user's PATH lacks.
        string[] folders = [.. (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator), "/usr/sbin"];
        var program = folders.Select(folder => Path.Combine(folder, "nats-server")).FirstOrDefault(File.Exists);
        Skip.If(program is null && Environment.GetEnvironmentVariable("CI") != "true", "nats-server is not installed.");
        return program ?? throw new InvalidOperationException("CI needs nats-server.");
    }

    private sealed record Server(int Port, int RoutePort, int HttpPort)
    {
        public Process? Process { get; set; }
    }
}
