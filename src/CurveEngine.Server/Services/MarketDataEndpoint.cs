using System.Threading.Channels;
using CurveEngine.Client;
using CurveEngine.Live;
using Grpc.Core;
using Microsoft.Extensions.Hosting;

namespace CurveEngine.Server;

internal sealed class MarketDataEndpoint(LiveEngine engine, IHostApplicationLifetime lifetime)
    : V1.MarketDataService.MarketDataServiceBase
{
    /// <summary>Batches that may await their acknowledgement. A publisher that reads none is slowed from here on.</summary>
    private const int MostUnanswered = 1024;

    public override async Task<V1.DefineInstrumentsResponse> DefineInstruments(
        V1.DefineInstrumentsRequest request, ServerCallContext context)
    {
        var instruments = Wire.Each(request.Instruments, "instruments", message => message.ToTerms());
        var cursor =
            await engine.RedefineAsync(new DefineInstruments(instruments, [.. request.JoinCurves]), context.CancellationToken);
        return new() { Cursor = cursor.ToMessage(), Ids = { instruments.Select(terms => terms.Id) } };
    }

    public override Task<V1.ListInstrumentsResponse> ListInstruments(
        V1.ListInstrumentsRequest request, ServerCallContext context) =>
        Task.FromResult(new V1.ListInstrumentsResponse
        {
            Instruments =
            {
                engine.Current.Catalog.Definitions.Instruments.Values
                    .OrderBy(terms => terms.Id, StringComparer.Ordinal).Select(terms => terms.ToMessage()),
            },
        });

    public override async Task Publish(
        IAsyncStreamReader<V1.PublishRequest> requestStream,
        IServerStreamWriter<V1.PublishResponse> responseStream,
        ServerCallContext context)
    {
        using var call = lifetime.UntilEnd(context);
        var unanswered = Channel.CreateBounded<(int Count, Task<Receipt> Receipt)>(
            new BoundedChannelOptions(MostUnanswered)
            {
                SingleReader = true,
                SingleWriter = true,
                AllowSynchronousContinuations = true,
            });
        var reading = ReadAsync(requestStream, unanswered.Writer, call.Token);
        try
        {
            await foreach (var (count, receipt) in unanswered.Reader.ReadAllAsync(call.Token))
                await responseStream.WriteAsync((await receipt).ToMessage(count), call.Token);
        }
        finally
        {
            await call.CancelAsync();
            await reading;
        }
    }

    public override async Task<V1.GetBookResponse> GetBook(V1.GetBookRequest request, ServerCallContext context)
    {
        var (cursor, rows) = await engine.ReadAsync(state => state.Book.Rows.ToArray(), context.CancellationToken);
        var nowUnixNs = engine.Current.TimeUnixNs;
        return new() { Cursor = cursor.ToMessage(), Entries = { rows.Select(row => row.ToMessage(nowUnixNs)) } };
    }

    public override async Task<V1.OverrideQuoteResponse> OverrideQuote(V1.OverrideQuoteRequest request, ServerCallContext context)
    {
        if (request.Tick is not { } tick || (tick.ToQuote() is null && tick.Withdrawal is null))
            throw new InputException("the tick needs a price, a yield, a rate or a withdrawal");
        return new() { Cursor = await SubmitAsync(new QuoteOverridden(tick.Id, tick.ToQuote()), context) };
    }

    public override async Task<V1.RestoreQuoteResponse> RestoreQuote(V1.RestoreQuoteRequest request, ServerCallContext context) =>
        new() { Cursor = await SubmitAsync(new QuoteRestored(request.Id), context) };

    public override async Task<V1.RelaxGuardResponse> RelaxGuard(V1.RelaxGuardRequest request, ServerCallContext context)
    {
        var period = new GuardRelaxed(request.Seconds, request.HasStartTimeUnixNs ? request.StartTimeUnixNs : null);
        return new() { Cursor = await SubmitAsync(period, context) };
    }

    private async Task<V1.Cursor> SubmitAsync(EngineEvent command, ServerCallContext context) =>
        (await engine.SubmitAsync(command, context.CancellationToken)).Cursor.ToMessage();

    /// <summary>Its failure reaches the caller through the channel, after the batches before it are acknowledged.</summary>
    private async Task ReadAsync(
        IAsyncStreamReader<V1.PublishRequest> requests,
        ChannelWriter<(int, Task<Receipt>)> unanswered,
        CancellationToken cancellation)
    {
        try
        {
            while (await requests.MoveNext(cancellation))
            {
                var batch = requests.Current.ToBatch();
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
