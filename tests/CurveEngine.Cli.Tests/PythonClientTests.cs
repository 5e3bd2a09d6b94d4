using System.Diagnostics;
using System.Text.Json;

namespace CurveEngine.Cli.Tests;

/// <summary>Runs the Python example, with modules made from protos/ alone by Debian's protoc.</summary>
public sealed class PythonClientTests
{
    private const string Python = "/usr/bin/python3";
    private const string Plugin = "/usr/bin/grpc_python_plugin";

    [SkippableFact]
    public Task It_follows_the_sample_ticks() => FollowAsync(
        TestFiles.Sample("desk-ticks.csv"), "usd-sofr", "desk", "--config", TestFiles.Sample("desk.jsonc"));

    [SkippableFact]
    public async Task It_follows_a_real_day_of_trades_with_its_wild_prints()
    {
        using var positions = new TempFile("id,face\n2Y,10000000\n10Y,-3000000\n30Y,1000000\n");
        var terms = TestFiles.Shared("data/ticks/trace-2024-12-02-terms.csv");
        await FollowAsync(
            TestFiles.Shared("data/ticks/trace-2024-12-02.csv.gz"), "us-treasury", "default",
            "--quotes", terms, "--date", "2024-12-02", "--positions", positions);
    }

    [SkippableFact]
    public async Task It_takes_a_token_and_a_ca_file()
    {
        using var marker = new TempFile("");
        using var own = new Credentials();
        var modules = await MakeModulesAsync(marker);
        await using var server = await Serve.StartAsync(["--config", TestFiles.Sample("desk.jsonc"), .. own.ServeFlags]);
        string[] line = [TestFiles.Sample("python/subscribe.py"), "usd-sofr", "--count", "1", "--server", $"{server}"];
        Assert.True(
            await SucceedsAsync(Python, modules, [.. line, "--ca-file", own["ca.pem"], "--token-file", own["desk.token"]]));
        Assert.False(await SucceedsAsync(Python, modules, [.. line, "--ca-file", own["ca.pem"]]));
    }

    /// <summary>Returns their folder, which is the marker's.</summary>
    private static async Task<string?> MakeModulesAsync(TempFile marker)
    {
        var isInstalled = File.Exists(Plugin) && File.Exists(Python)
            && await SucceedsAsync(Python, null, "-c", "import grpc, google.protobuf");
        Skip.IfNot(
            isInstalled || Environment.GetEnvironmentVariable("CI") is not null,
            "Python's grpcio, or protoc with its gRPC plugin, is absent.");

        var (modules, protos) = (Path.GetDirectoryName($"{marker}"), Path.Combine(TestFiles.Root, "protos"));
        Assert.True(await SucceedsAsync(
            "protoc", null,
            [
                $"-I{protos}",
                $"--python_out={modules}",
                $"--grpc_out={modules}",
                $"--plugin=protoc-gen-grpc={Plugin}",
                .. Directory.GetFiles(protos, "*.proto", SearchOption.AllDirectories),
            ]));
        return modules;
    }

    private static async Task FollowAsync(string ticks, string curve, string portfolio, params object[] serve)
    {
        using var marker = new TempFile("");
        var modules = await MakeModulesAsync(marker);
        await using var server = await Serve.StartAsync(serve);
        using var client = Start(
            Python,
            modules,
            TestFiles.Sample("python/subscribe.py"),
            curve,
            "--portfolio",
            portfolio,
            "--server",
            new Uri($"{server}").Authority);
        try
        {
            async Task<JsonElement> NextAsync() =>
                JsonElement.Parse(await client.StandardOutput.ReadLineAsync() ?? throw new InvalidOperationException(
                    await client.StandardError.ReadToEndAsync()));
            List<JsonElement> updates = [await NextAsync()];
            var publishing = Task.Run(() => Run.Json("publish {} --server {}", ticks, server).Number("position"));
            while (true)
            {
                var next = NextAsync();
                if (await Task.WhenAny(next, publishing) == publishing && updates[^1].Number("position") >= await publishing)
                    break;
                updates.Add(await next.WaitAsync(TimeSpan.FromMinutes(1)));
            }

            var live = updates.Where(update => update.Text("status") == "CURVE_STATUS_LIVE").ToArray();
            Assert.InRange(live.Length, Math.Max(2, updates.Count - 2), updates.Count);
            Assert.All(live, update =>
            {
                Assert.InRange(update.GetProperty("discount_factors").Number("10Y"), 0.6, 0.72);
                Assert.True(update.Flag("complete") && update.GetProperty("deltas_per_bp").EnumerateObject().Count() >= 6);
            });
        }
        finally
        {
            client.Kill();
        }
    }

    private static async Task<bool> SucceedsAsync(string program, string? modules, params string[] args)
    {
        using var process = Start(program, modules, args);
        await process.WaitForExitAsync();
        return process.ExitCode == 0;
    }

    private static Process Start(string program, string? modules, params string[] args)
    {
        var start = new ProcessStartInfo(program, args) { RedirectStandardOutput = true, RedirectStandardError = true };
        (start.Environment["PYTHONPATH"], start.Environment["no_grpc_proxy"]) = (modules, "127.0.0.1");
        return Process.Start(start) ?? throw new InvalidOperationException($"{program} did not start.");
    }
}
