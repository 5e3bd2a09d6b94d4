using CurveEngine.Cli.Config;
using CurveEngine.Cli.Serving;
using CurveEngine.Journal;
using CurveEngine.Live;
using CurveEngine.Server;

namespace CurveEngine.Cli.Commands;

internal sealed class ServeCommand : CliCommand
{
    private readonly ServeFlags _serve;
    private readonly SetupFields _setup;

    public ServeCommand()
        : base(
            "serve",
            "Runs the gRPC server: ticks in, curves and risk out.",
            "serve --config samples/desk.jsonc",
            "serve --config samples/desk.jsonc --data desk",
            "serve --quotes samples/eurodollar-1998-05-28.csv --market usd-libor --positions samples/swaps-1998-05-28.csv") =>
        (_serve, _setup) = (new(this), new(this));

    public override async Task RunAsync(Invocation call)
    {
        var (setup, log) = ReadSetup(call);
        var feeds = FixFlags.Read(call, setup);
        var serverSettings = ServerSettingsOf(new(call, _serve, setup), log);
        var (data, cluster) = (JournalStart.SettingsOf(new(call, _serve, setup)), ClusterFlags.Read(new(call, _serve, setup)));
        using var journal = data is not null && cluster is null ? JournalStart.Open(data, call.Terminal) : null;
        using var shared = cluster is null ? null : await JetStreamLog.ConnectAsync(cluster, log, call.Cancellation);
        using var history = data is not null && shared is not null ? new NodeHistory(shared, data) : null;
        var engineSettings = EngineSettingsOf(call, setup, journal?.Found?.Settings ?? shared?.Found);
        var events = journal ?? history ?? shared ?? (EventLog)new NoLog(TimeProvider.System);
        await using var engine = new LiveEngine(engineSettings, events, cluster?.Groups);
        await EngineStart.LoadAsync(engine, setup, call, _setup.Input);
        WarnOfUnknownGroups(call.Terminal, cluster?.Groups ?? [], engine.Current.Catalog);

        var isHttpPortChosen = Get(call, setup, flags => flags.HttpPort) is not null;
        await using var server = await StartAsync(engine, serverSettings, isHttpPortChosen, log, call.Cancellation);
        Announce(server, log);
        await Together.RunAsync(
            call.Cancellation,
            engine.Completion.WaitAsync,
            async stop =>
            {
                await server.WarmUpAsync(stop);
                await Task.Delay(Timeout.Infinite, stop);
            },
            stop => FixFeed.RunAllAsync(engine, feeds, log, stop),
            stop => Upkeep.RunAsync(engine, TimeProvider.System, stop),
            stop => StatusNotes.RunAsync(engine, log, stop));
    }

    /// <summary>Port 8080 is often taken, and a user who did not ask for it should still get a server.</summary>
    private static async Task<EngineServer> StartAsync(
        LiveEngine engine, ServerSettings settings, bool isHttpPortChosen, TerminalLog log, CancellationToken cancellation)
    {
        try
        {
            return await EngineServer.StartAsync(engine, settings, log, cancellation);
        }
        catch (InputException) when (!isHttpPortChosen)
        {
            var server = await EngineServer.StartAsync(engine, settings with { HttpPort = null }, log, cancellation);
            log.HttpPortTaken(settings.HttpPort);
            return server;
        }
    }

    /// <summary>A client may yet define it, so it is no error.</summary>
    private static void WarnOfUnknownGroups(Terminal terminal, IEnumerable<string> names, Catalog catalog)
    {
        foreach (var name in names.Except(catalog.Curves.Select(one => one.Name))
            .Except(catalog.Portfolios.Select(one => one.Name)))
            terminal.Warn($"--groups: no curve or portfolio is named '{name}' yet");
    }

    private static void Announce(EngineServer server, TerminalLog log)
    {
        var grpc = server.GrpcUrl.GetLeftPart(UriPartial.Authority);
        if (server.HttpUrl?.GetLeftPart(UriPartial.Authority) is { } web)
            log.Listening(grpc, web);
        else
            log.ListeningWithoutWeb(grpc);
    }

    private static ServerSettings ServerSettingsOf(ServeCall serve, TerminalLog log)
    {
        var settings = AccessFlags.Read(serve) with
        {
            Address = serve.Get(flags => flags.Listen),
            Port = serve.Get(flags => flags.Port) ?? ServerSettings.UsualPort,
            HttpPort = serve.Get(flags => flags.HttpPort) ?? ServerSettings.UsualHttpPort,
            MostStreams = serve.Get(flags => flags.MaxStreams) ?? Limits.Streams,
            MostHeavyCalls = serve.Get(flags => flags.MaxHeavyCalls) ?? Limits.HeavyCalls,
            StartsCold = true,
        };
        if (settings is { IsLoopback: true } or { Tls: not null, HasTokens: true })
            return settings;

        var missing = settings.Tls is not null ? "tokens" : settings.HasTokens ? "TLS" : "TLS and tokens";
        if (!serve.Get(flags => flags.Insecure))
        {
            throw new InputException($"on {settings.Address} without {missing}, others on the network could read and change "
                + "everything; give --tls-cert with --api-keys or JWTs, or add --insecure");
        }

        log.Insecure(settings.Address, missing);
        return settings;
    }

    /// <summary>The config may choose the log's format, so what is said while it is read must wait.</summary>
    private (Setup Setup, TerminalLog Log) ReadSetup(Invocation call)
    {
        List<(string Level, string Message)> said = [];
        call.Terminal.Log = (level, message) => said.Add((level, message));
        var log = new TerminalLog(call.Terminal, call.Get(_serve.LogFormat) ?? LogFormat.Text);
        try
        {
            var setup = _setup.Read(call);
            return (setup, log = new(call.Terminal, Get(call, setup, flags => flags.LogFormat) ?? LogFormat.Text));
        }
        finally
        {
            call.Terminal.Log = log.Say;
            said.ForEach(line => log.Say(line.Level, line.Message));
        }
    }

    private T? Get<T>(Invocation call, Setup setup, Func<ServeFlags, Field<T>> flag) =>
        new ServeCall(call, _serve, setup).Get(flag);

    private EngineSettings EngineSettingsOf(Invocation call, Setup setup, EngineSettings? journalled)
    {
        var chosen = Get(call, setup, flags => flags.Clock);
        var isDayFlagged = _setup.Input.GivenDay(call) is not null;
        if (chosen == EngineClock.Wall && isDayFlagged)
            chosen = call.Has(_serve.Clock) ? throw new InputException("--clock wall takes no --date or --settle") : null;

        var day = chosen == EngineClock.Wall ? null : setup.GivenDay ?? setup.DayOfFiles(call);
        if (day is null && chosen != EngineClock.Wall && journalled?.FirstDay is { } first)
            (chosen, day) = (chosen ?? journalled.Clock, first);
        var clock = chosen
            ?? (setup.GivenDay is not null ? EngineClock.Pinned : day is not null ? EngineClock.Feed : EngineClock.Wall);
        if (clock != EngineClock.Wall && day is null)
            throw new InputException($"clock {Names.Of(clock)} needs a day to start on; give --date or --settle");
        if (chosen is null && clock != EngineClock.Pinned)
        {
            call.Terminal.Note(clock == EngineClock.Wall
                ? "no date is given, so the day follows this machine's clock; --date pins it"
                : "the day follows the ticks' times from there; --date pins it, and --clock wall runs on today");
        }

        var settings = new EngineSettings(clock, day)
        {
            IsGuarded = !Get(call, setup, flags => flags.NoGuard),
            ProvisionalFixingDays =
                Get(call, setup, flags => flags.ProvisionalFixingDays) ?? EngineSettings.DefaultProvisionalFixingDays,
        };
        return Get(call, setup, flags => flags.StaleAfter) is { } seconds
            ? settings with { StaleAfter = TimeSpan.FromSeconds(seconds) }
            : settings;
    }
}
