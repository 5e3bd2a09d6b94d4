using System.Collections.Concurrent;
using System.CommandLine;
using CurveEngine.Cli.Flags;
using CurveEngine.Cli.Reports;
using CurveEngine.Cli.Serving;
using CurveEngine.Client;
using CurveEngine.Files;
using CurveEngine.Live;
using Grpc.Core;

namespace CurveEngine.Cli.Commands;

internal sealed class PublishCommand : CliCommand
{
    private readonly Argument<string> _file;
    private readonly ServerFlags _server;
    private readonly Option<double?> _speed;
    private readonly Option<string[]> _join;
    private readonly Option<string> _source;
    private readonly OutputFlags _output;
    private readonly InputFlags _input;

    public PublishCommand()
        : base(
            "publish",
            "Sends a tick or quote file to a server, and returns once all of it is acknowledged.",
            "publish samples/desk-ticks.csv --speed 60",
            "publish new-issue.csv --join us-treasury")
    {
        _file = this.AddFile("FILE", "A tick file, a quote file, or - for standard input.");
        _server = new(this);
        _speed = this.AddFlag<double?>(
            "--speed", "N|max", "Send each tick at its own time, N times as fast; max by default.",
            text => text == "max" ? null : Require.Positive(Flag.Number(text), "the speed"));
        _join = this.AddList("--join", "CURVE,...", "Define a quote file's instruments, or renew their terms, and add them to these curves.", name => name);
        _source = this.AddText("--source", "NAME", "The source of rows that name none; by default the file's name.");
        (_output, _input) = (new(this), new(this));
    }

    public override Task RunAsync(Invocation call)
    {
        var file = _input.Open(call, call.Get(_file));
        return ServerLink.UseAsync(_server.Read(call), link => PublishAsync(call, link, file), call.Cancellation);
    }

    private static V1.Tick MessageOf(Tick tick)
    {
        var quote = tick.Quote.GetValueOrDefault();
        var message = tick.FixingDate is { } date
            ? new V1.Tick { Id = tick.Id, Fixing = new() { Date = Wire.Text(date), RatePct = quote.Value.GetValueOrDefault(double.NaN) } }
            : quote.ToTick(tick.Id);
        if (tick.TimeUnixNs is { } time)
            message.TimeUnixNs = time;
        return message;
    }

    private static async Task<(long Accepted, V1.Cursor? Cursor)> SendAsync(
        ServerLink link, IAsyncEnumerable<FileTick[]> batches, TickFeed feed, CancellationToken cancellation)
    {
        using var stream = link.MarketData.Publish(cancellationToken: cancellation);
        var (unanswered, accepted, cursor) = (new ConcurrentQueue<FileTick[]>(), 0L, (V1.Cursor?)null);
        var acknowledging = Task.Run(
            async () =>
            {
                await foreach (var ack in stream.ResponseStream.ReadAllAsync(cancellation))
                {
                    var batch = unanswered.TryDequeue(out var sent) ? sent : [];
                    (accepted, cursor) = (accepted + ack.Accepted, ack.Cursor);
                    foreach (var reject in ack.Rejects)
                        feed.Reject(new(reject.Id, batch[reject.Index].Line, reject.Reason));
                    feed.HeldBack.AddRange(ack.HeldBack.Select(held => new RejectedRow(held.Id, batch[held.Index].Line, held.Reason)));
                }
            },
            cancellation);
        var (session, sentBySource) = (Guid.NewGuid().ToString("N"), new Dictionary<string, ulong>());
        await foreach (var batch in batches)
        {
            var request = new V1.PublishRequest
            {
                Source = batch[0].Source,
                Session = session,
                FirstSequence = sentBySource.GetValueOrDefault(batch[0].Source),
                Ticks = { batch.Select(one => MessageOf(one.Tick)) },
            };
            sentBySource[request.Source] = request.FirstSequence + (ulong)batch.Length;
            unanswered.Enqueue(batch);
            await stream.RequestStream.WriteAsync(request, cancellation);
        }

        await stream.RequestStream.CompleteAsync();
        await acknowledging;
        return unanswered.TryPeek(out var lost)
            ? throw new ServerUnreachableException(link.Address, $"it ended the stream, and acknowledged nothing from line {lost[0].Line} on")
            : (accepted, cursor);
    }

    private async Task PublishAsync(Invocation call, ServerLink link, InputFile file)
    {
        var defined = (await link.MarketData.ListInstrumentsAsync(new(), cancellationToken: call.Cancellation)).Instruments
            .ToDictionary(message => message.Id, message => message.ToTerms());
        var feed = new TickFeed(file, id => defined.GetValueOrDefault(id)) { Source = call.Get(_source) };
        if (_input.IsStrict(call))
            _input.Review(call, feed.Name, [], feed.Rejected);
        if (call.Get(_join) is [_, ..] curves)
        {
            var rows = feed.Quotes?.Rows ?? throw new InputException($"{feed.Name}: --join needs a quote file with terms, and this is a tick file");
            var request = new V1.DefineInstrumentsRequest { Instruments = { rows.Select(row => row.Instrument.ToMessage()) }, JoinCurves = { curves } };
            await link.MarketData.DefineInstrumentsAsync(request, cancellationToken: call.Cancellation);
        }

        // Times with no zone or date are those of the server's first curve, unless the flags or the file say otherwise.
        var home = link.Listing.Count > 0 ? link.Listing[0] : null;
        var market = _input.Reading(call).Market ?? Wire.Market(home?.Definition.Market ?? "", []);
        var serverDate = Wire.OptionalDate(home?.TradeDate ?? "", "trade_date");
        var date = _input.GivenDay(call)?.TradeDate(market) ?? feed.FirstDay?.Date ?? serverDate;
        var (accepted, cursor) = await SendAsync(link, feed.Read(market, date).Batches(call.Get(_speed), call.Cancellation), feed, call.Cancellation);

        var serverDates = (await link.Curves.ListCurvesAsync(new(), cancellationToken: call.Cancellation)).Curves.Select(curve => curve.TradeDate);
        if (date != serverDate && serverDate is not null && !serverDates.Any(now => now == Wire.Text(date) || (date > serverDate && now != home?.TradeDate)))
            call.Terminal.Warn($"{feed.Name} is of {date:O}, but the server took its quotes for {serverDate:O}");
        _input.Review(call, feed.Name, feed.Warnings, feed.Rejected);
        _output.Print(call, new Report()
            .Add("accepted", accepted)
            .Add("rejected", feed.Rejected.Count)
            .Add("epoch", cursor?.Epoch)
            .Add("position", cursor?.Position)
            .Add("excluded", ((ReportTable<RejectedRow>)ReportTable.OfExcluded(feed.Rejected)).Hidden())
            .Add("held_back", ReportTable.OfExcluded(feed.HeldBack)));
    }
}
