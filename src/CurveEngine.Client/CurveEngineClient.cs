using System.Runtime.CompilerServices;
using Grpc.Core;

namespace CurveEngine.Client;

/// <summary>
/// A client of one server, or of several replicas, that reconnects and fails over. It is safe across threads, and connects at
/// its first call. A call that fails throws <see cref="RpcException"/>.
/// </summary>
public sealed class CurveEngineClient : IDisposable
{
    private readonly Servers _servers;
    private readonly Publisher _publisher;

    /// <param name="addresses">
    /// One such as <c>http://localhost:50051</c>, or several with commas, in the order to try them.
    /// </param>
    /// <param name="options">A token, certificates, and how long to keep trying.</param>
    /// <exception cref="ArgumentException">
    /// An address or the token is malformed, or the token would travel unencrypted.
    /// </exception>
    public CurveEngineClient(string addresses, ClientOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(addresses);
        _servers = new(addresses, options ?? new());
        _publisher = new(_servers);
        var calls = new FailoverInvoker(_servers);
        (MarketData, Curves, Risk, FeedHealth) = (new(calls), new(calls), new(calls), new(calls));
    }

    /// <summary>The server that the next call goes to first.</summary>
    public Uri Address => _servers.Current.Url;

    /// <summary>One-shot calls. A read tries each server once. A change moves on only if it cannot have arrived.</summary>
    public V1.CurveService.CurveServiceClient Curves { get; }

    /// <inheritdoc cref="Curves"/>
    public V1.MarketDataService.MarketDataServiceClient MarketData { get; }

    /// <inheritdoc cref="Curves"/>
    public V1.RiskService.RiskServiceClient Risk { get; }

    /// <inheritdoc cref="Curves"/>
    public V1.FeedHealthService.FeedHealthServiceClient FeedHealth { get; }

    /// <summary>
    /// The current state and then each update, across reconnects. Within one log and epoch, it never goes back.
    /// </summary>
    public async IAsyncEnumerable<V1.SubscribeResponse> SubscribeAsync(
        V1.SubscribeRequest request, [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(request);
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, _servers.Closed);
        var (redial, reached) = (new Redial(_servers), new Dictionary<(string LogId, uint Epoch), ulong>());
        while (true)
        {
            var server = _servers.Current;
            using var call = new V1.CurveService.CurveServiceClient(server.Calls)
                .Subscribe(request, cancellationToken: ending.Token);
            while (await redial.ReadAsync(server, call.ResponseStream, ending.Token).ConfigureAwait(false) is { } update)
            {
                // A replica may still be catching up with what another has shown.
                var log = (update.Cursor.LogId, update.Cursor.Epoch);
                if (update.Cursor.Position < reached.GetValueOrDefault(log))
                    continue;
                reached[log] = update.Cursor.Position;
                yield return update;
            }
        }
    }

    /// <summary>
    /// Numbers the ticks and sends them, again if need be, until they are acknowledged. A log applies each once. Batches keep the
    /// order of the calls, so the next may be sent before this one is awaited.
    /// </summary>
    /// <param name="source">Who sends them. The book keeps each source apart.</param>
    /// <param name="ticks">At most 100,000. They are copied. A million ticks may await their acknowledgement.</param>
    /// <param name="cancellationToken">Stops the waiting, not the sending.</param>
    /// <returns>The acknowledgement, with the ticks that were rejected.</returns>
    public Task<V1.PublishResponse> PublishAsync(
        string source, IEnumerable<V1.Tick> ticks, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentNullException.ThrowIfNull(ticks);
        cancellationToken.ThrowIfCancellationRequested();
        var batch = new V1.PublishRequest { Source = source, Ticks = { ticks.Select(tick => tick.Clone()) } };
        return _publisher.Send(batch).WaitAsync(cancellationToken);
    }

    /// <summary>Cancels every stream, and every batch that is not acknowledged yet.</summary>
    public void Dispose() => _servers.Dispose();
}
