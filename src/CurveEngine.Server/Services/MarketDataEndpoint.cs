using System.Threading.Channels;
using CurveEngine.Client;
using CurveEngine.Instruments;
using CurveEngine.Live;
using Grpc.Core;
using Microsoft.Extensions.Hosting;

namespace CurveEngine.Server;

internal sealed class MarketDataEndpoint(LiveEngine engine, IHostApplicationLifetime lifetime) : V1.MarketDataService.MarketDataServiceBase
{
    /// <summary>Batches that may await their acknowledgement. A publisher that reads none is slowed from here on.</summary>
    private const int MostUnanswered = 1024;

    public override async Task<V1.DefineInstrumentsResponse> DefineInstruments(V1.DefineInstrumentsRequest request, ServerCallContext context)
    {
        var instruments = Wire.Each(request.Instruments, "instruments", message => message.ToTerms());
        var cursor = await engine.RedefineAsync(new DefineInstruments(instruments, [.. request.JoinCurves]), context.CancellationToken);
        return new() { Cursor = cursor.ToMessage(), Ids = { instruments.Select(terms => terms.Id) } };
    }

    public override Task<V1.ListInstrumentsResponse> ListInstruments(V1.ListInstrumentsRequest request, ServerCallContext context) =>
        Task.FromResult(new V1.ListInstrumentsResponse
        {
            Instruments =
            {
                engine.Current.Catalog.Definitions.Instruments.Values
                    .OrderBy(terms => terms.Id, StringComparer.Ordinal).Select(terms => terms.ToMessage()),
            },
        });

    public override async Task Publish(
        IAsyncStreamReader<V1.PublishRequest> requestStream, IServerStreamWriter<V1.PublishResponse> responseStream, ServerCallContext context)
    {
        using var call = lifetime.UntilEnd(context);
        var unanswered = Channel.CreateBounded<(int Count, Task<Receipt> Receipt)>(
            new BoundedChannelOptions(MostUnanswered) { SingleReader = true, SingleWriter = true, AllowSynchronousContinuations = true });
        var reading = ReadAsync(requestStream, unanswered.Writer, call.Token);
        try
        {
            await foreach (var (count, receipt) in unanswered.Reader.ReadAllAsync(call.Token))
                await responseStream.WriteAsync(Acknowledgement(count, await receipt), call.Token);
        }
        finally
        {
            await call.CancelAsync();
            await reading;
        }
    }

    public override async Task<V1.GetBookResponse> GetBook(V1.GetBookRequest request, ServerCallContext context)
    {
        var (cursor, quotes) = await engine.ReadBookAsync(context.CancellationToken);
        var response = new V1.GetBookResponse { Cursor = cursor.ToMessage() };
        foreach (var (id, latest) in quotes)
        {
            var tick = latest.Quote.GetValueOrDefault().ToTick(id);
            tick.TimeUnixNs = latest.TimeUnixNs;
            response.Entries.Add(new V1.BookEntry { Tick = tick, Source = latest.Source });
        }

        return response;
    }

    private static V1.PublishResponse Acknowledgement(int count, Receipt receipt)
    {
        var (rejects, repeats) = receipt.Outcome;
        var response = new V1.PublishResponse
        {
            Cursor = receipt.Cursor.ToMessage(),
            Accepted = (uint)(count - repeats - rejects.Count),
            Repeated = (uint)repeats,
        };
        foreach (var reject in rejects)
            response.Rejects.Add(new V1.TickReject { Index = (uint)reject.Index, Id = reject.Id, Reason = reject.Reason });
        return response;
    }

    private static TickBatch BatchOf(V1.PublishRequest request)
    {
        Limits.Require(request.Ticks.Count, Limits.TicksPerBatch, "ticks in one batch");
        var ticks = new Tick[request.Ticks.Count];
        for (var index = 0; index < ticks.Length; index++)
            ticks[index] = TickOf(request.Ticks[index]);
        return new(ticks, request.Source)
        {
            Session = request.Session,
            FirstSequence = request.HasFirstSequence ? request.FirstSequence : null,
        };
    }

    private static Tick TickOf(V1.Tick message)
    {
        var tick = new Tick(message.Id, message.ToQuote(), message.HasTimeUnixNs ? message.TimeUnixNs : null);
        if (message.Fixing is not { } fixing)
            return message.NewsCase == V1.Tick.NewsOneofCase.None ? tick with { Defect = "the tick has no price, yield, rate, fixing or withdrawal" } : tick;
        try
        {
            return tick with { Quote = fixing.HasRatePct ? Quote.Rate(fixing.RatePct) : null, FixingDate = Wire.Date(fixing.Date, "fixing date") };
        }
        catch (InputException error)
        {
            return tick with { Defect = error.Message };
        }
    }

    /// <summary>Its failure reaches the caller through the channel, after the batches before it are acknowledged.</summary>
    private async Task ReadAsync(
        IAsyncStreamReader<V1.PublishRequest> requests, ChannelWriter<(int, Task<Receipt>)> unanswered, CancellationToken cancellation)
    {
        try
        {
            while (await requests.MoveNext(cancellation))
            {
                var batch = BatchOf(requests.Current);
                await unanswered.WriteAsync((batch.Length, await engine.EnqueueAsync(batch, cancellation)), cancellation);
            }

            unanswered.Complete();
        }
        catch (Exception error)
        {
            unanswered.Complete(error);
        }
    }
}
