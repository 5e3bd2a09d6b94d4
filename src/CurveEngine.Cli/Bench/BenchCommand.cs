using CurveEngine.Calibration;
using CurveEngine.Cli.Commands;
using CurveEngine.Cli.Flags;
using CurveEngine.Cli.Plots;
using CurveEngine.Cli.Serving;

namespace CurveEngine.Cli.Bench;

internal sealed class BenchCommand : CliCommand
{
    private static readonly DateOnly GeneratedDate = new(2024, 2, 7);

    private readonly BenchFlags _plan;
    private readonly Field<bool> _noFloor;
    private readonly Field<RideRule?> _ride;
    private readonly Field<string> _quotes;
    private readonly InputFields _input;
    private readonly ServerFlags _server;
    private readonly OutputFlags _output;
    private readonly Field<PlotFile> _plot;
    private readonly Field[] _fileFlags;
    private readonly Field[] _accessFlags;

    public BenchCommand()
        : base(
            "bench",
            "Measures tick-to-subscriber latency, throughput and fan-out over gRPC, against a bare relay.",
            "bench --seconds 2",
            "bench --measure latency --rates 1000,10000 --subscribers 1 --plot latency.png",
            "bench --server localhost:50051")
    {
        _plan = new(this);
        _noFloor = this.AddSwitch("--no-floor", "Leave out the relay, and give the engine all the time, as for a profile.");
        _ride = this.AddChoice<RideRule>("--ride", "Which old quotes move with the market; overnight by default.");
        _quotes = this.AddText("--quotes", "FILE", $"Bonds with prices, in place of {BenchBonds.GeneratedCount} generated ones.");
        (_input, _fileFlags) = Adding(() => new InputFields(this));
        (_server, _accessFlags) = Adding(() => new ServerFlags(this));
        _server.Url.Help = "The gRPC address of a running server; by default bench starts its own, with a journal.";
        _output = new(this);
        _plot = this.AddField("--plot", "FILE", "Draw the latencies, as .png or .svg.", PlotFile.Parse);
    }

    public override async Task RunAsync(Invocation call)
    {
        var cases = _plan.Cases(call);
        CheckFlags(call, cases);
        var file = call.Get(_quotes) is { } path ? _input.ReadDay(call, _input.Open(call, path)) : null;
        var fileBonds = file is null ? null : BenchBonds.Of(file);

        var date = file?.Day.TradeDate(file.Market) ?? GeneratedDate;
        await using var own = call.Has(_server.Url) ? null : ChildServer.Engine(date, call.Terminal);
        var access = own is null ? _server.Read(call) : await own.AccessAsync(call.Cancellation);
        await ServerLink.UseAsync(
            access,
            async link =>
            {
                await using var desk =
                    new BenchDesk(link, _input.Market(call), call.Terminal) { IsScratch = own is not null };
                var tape = await desk.DefineAsync(
                    settle => fileBonds is null ? BenchBonds.Generate(settle) : BenchBonds.AliveOn(fileBonds, settle),
                    call.Get(_ride),
                    call.Cancellation);
                if (own is null)
                {
                    call.Terminal.Note($"the {desk.Market} curve and the portfolio '{desk.Name}' are removed afterwards; "
                        + $"{desk.BondCount} unquoted instruments '{desk.IdPrefix}*' stay, as do the ticks in a journal");
                }

                using var engine = new Driver(access with { Urls = [link.Client.Address] }, desk.Name, desk.Subscription, tape);
                var report = new Report().Add("server", own is null ? ServerLink.NameOf(link.Client.Address) : "own");
                await MeasureAsync(call, cases, desk, tape, engine, report);
            },
            call.Cancellation);
    }

    private (T Group, Field[] Flags) Adding<T>(Func<T> add)
    {
        var before = Fields.Count;
        return (add(), [.. Fields.Skip(before)]);
    }

    /// <summary>A run is long, so what would spoil its output is refused before it.</summary>
    private void CheckFlags(Invocation call, BenchCase[] cases)
    {
        call.RequireFor(_quotes, _fileFlags);
        call.RequireFor(_server.Url, _accessFlags);
        var blank = new Report().Add("server", null).AddTables([]);
        _output.Print(call with { Terminal = new(TextWriter.Null, TextWriter.Null) }, blank);
        if (call.Get(_plot) is not { } plot)
            return;
        if (cases.All(work => work.Measure != Measure.Latency))
            throw new InputException("--plot needs latency in --measure");
        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(plot.Path))))
            throw new InputException($"--plot: {plot.Path} cannot be written: there is no such folder");
    }

    private async Task MeasureAsync(
        Invocation call, BenchCase[] cases, BenchDesk desk, TickTape tape, Driver engine, Report report)
    {
        var sample = await desk.SampleAsync(call.Cancellation);
        await using var relay = call.Get(_noFloor) ? null : ChildServer.Floor(sample, call.Terminal);
        using var floor =
            relay is null ? null : new Driver(await relay.AccessAsync(call.Cancellation), desk.Name, desk.Subscription, tape);

        var (contest, outcomes) = (new Contest(engine, floor, call), new List<Outcome>());
        call.Terminal.Note("warming up");
        await contest.WarmUpAsync(_plan.WarmUpSeconds(call), cases);
        foreach (var work in cases)
        {
            call.Terminal.Note($"{Names.Of(work.Measure)}: {work}");
            outcomes.Add(await contest.RunAsync(work, _plan.Rounds(call), _plan.Seconds(call)));
        }

        if (engine.Rejected + engine.HeldBack > 0)
            call.Terminal.Warn($"the server rejected {engine.Rejected} ticks and held back {engine.HeldBack}");
        report.Add("bonds", sample.Curves[0].Used)
            .Add("market", desk.Market.Name)
            .Add("ride", new FeedSettings { Ride = call.Get(_ride) }.RideFor(CurveMethod.Svensson))
            .Add("update_bytes", sample.CalculateSize())
            .Add("cores", Environment.ProcessorCount)
            .Add("seconds", _plan.Seconds(call), "G")
            .Add("rounds", _plan.Rounds(call))
            .Add("rejected", engine.Rejected)
            .Add("held_back", engine.HeldBack);
        _output.Print(call, report.AddTables(outcomes));
        if (call.Get(_plot) is { } plot)
            LatencyPlot.Save([.. outcomes.Where(outcome => outcome.Case.Measure == Measure.Latency)], plot, call.Terminal);
    }
}
