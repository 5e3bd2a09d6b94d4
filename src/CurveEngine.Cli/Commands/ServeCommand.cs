using System.CommandLine;
using System.Net;
using CurveEngine.Cli.Config;
using CurveEngine.Cli.Serving;
using CurveEngine.Live;
using CurveEngine.Server;

namespace CurveEngine.Cli.Commands;

internal sealed class ServeCommand : CliCommand
{
    private readonly ServeFlags _serve;
    private readonly SetupFlags _setup;

    public ServeCommand()
        : base(
            "serve",
            "Runs the gRPC server: ticks in, curves and risk out.",
            "serve --config samples/desk.jsonc",
            "serve --quotes samples/eurodollar-1998-05-28.csv --market usd-libor --positions samples/swaps-1998-05-28.csv") =>
        (_serve, _setup) = (new(this), new(this));

    public override async Task RunAsync(Invocation call)
    {
        var setup = _setup.Read(call);
        var (engineSettings, serverSettings) = (EngineSettingsOf(call, setup), ServerSettingsOf(call, setup));
        await using var engine = new LiveEngine(engineSettings, TimeProvider.System);
        await engine.LoadAsync(setup, call, _setup.Input);

        await using var server = await StartAsync(call, engine, serverSettings, isHttpPortChosen: Get(call, setup, flags => flags.HttpPort) is not null);
        var web = server.HttpUrl is { } url ? $", gRPC-Web on {url.GetLeftPart(UriPartial.Authority)}" : "";
        call.Terminal.Note($"listening: gRPC on {server.GrpcUrl.GetLeftPart(UriPartial.Authority)}{web}");
        await Together.RunAsync(
            call.Cancellation,
            engine.Completion.WaitAsync,
            stop => Upkeep.RunAsync(engine, TimeProvider.System, stop),
            stop => StatusNotes.RunAsync(engine, call.Terminal, stop));
    }

    /// <summary>Port 8080 is often taken, and a user who did not ask for it should still get a server.</summary>
    private static async Task<EngineServer> StartAsync(Invocation call, LiveEngine engine, ServerSettings settings, bool isHttpPortChosen)
    {
        using var log = new TerminalLog(call.Terminal);
        try
        {
            return await EngineServer.StartAsync(engine, settings, log, call.Cancellation);
        }
        catch (InputException) when (!isHttpPortChosen)
        {
            var server = await EngineServer.StartAsync(engine, settings with { HttpPort = null }, log, call.Cancellation);
            call.Terminal.Warn($"port {settings.HttpPort} is taken, so there is no gRPC-Web; --http-port chooses another");
            return server;
        }
    }

    /// <summary>A flag wins over the config's setting.</summary>
    private T? Get<T>(Invocation call, Setup setup, Func<ServeFlags, Option<T>> flag) =>
        call.Has(flag(_serve)) || setup.Settings is not var (config, settings) ? call.Get(flag(_serve)) : config.Get(flag(settings));

    private ServerSettings ServerSettingsOf(Invocation call, Setup setup)
    {
        var address = Get(call, setup, flags => flags.Listen);
        if (address is not null && !IPAddress.IsLoopback(address) && !Get(call, setup, flags => flags.Insecure))
            throw new InputException($"on {address}, anyone who can connect may read and change everything; add --insecure to allow that");
        return new()
        {
            Address = address,
            Port = Get(call, setup, flags => flags.Port) ?? ServerSettings.UsualPort,
            HttpPort = Get(call, setup, flags => flags.HttpPort) ?? ServerSettings.UsualHttpPort,
        };
    }

    private EngineSettings EngineSettingsOf(Invocation call, Setup setup)
    {
        var chosen = Get(call, setup, flags => flags.Clock);
        var isDayFlagged = _setup.Input.GivenDay(call) is not null;
        if (chosen == EngineClock.Wall && isDayFlagged)
            chosen = call.Has(_serve.Clock) ? throw new InputException("--clock wall takes no --date or --settle") : null;

        var day = chosen == EngineClock.Wall ? null : setup.GivenDay ?? setup.DayOfFiles(call.Terminal);
        var clock = chosen ?? (setup.GivenDay is not null ? EngineClock.Pinned : day is not null ? EngineClock.Feed : EngineClock.Wall);
        if (clock != EngineClock.Wall && day is null)
            throw new InputException($"clock {Names.Of(clock)} needs a day to start on; give --date or --settle");
        if (chosen is null && clock != EngineClock.Pinned)
        {
            call.Terminal.Note(clock == EngineClock.Wall
                ? "no date is given, so the day follows this machine's clock; --date pins it"
                : "the day follows the ticks' times from there; --date pins it, and --clock wall runs on today");
        }

        var settings = new EngineSettings(clock, day) { IsGuarded = !Get(call, setup, flags => flags.NoGuard) };
        return Get(call, setup, flags => flags.StaleAfter) is { } seconds ? settings with { StaleAfter = TimeSpan.FromSeconds(seconds) } : settings;
    }
}
