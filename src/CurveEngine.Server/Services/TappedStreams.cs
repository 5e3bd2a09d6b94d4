using Grpc.Core;

namespace CurveEngine.Server;

/// <summary>Shows each message to <paramref name="see"/> before the handler gets it.</summary>
internal sealed class TappedReader<T>(IAsyncStreamReader<T> inner, Action<T> see) : IAsyncStreamReader<T>
{
    public T Current => inner.Current;

    public async Task<bool> MoveNext(CancellationToken cancellationToken)
    {
        if (!await inner.MoveNext(cancellationToken))
            return false;
        see(inner.Current);
        return true;
    }
}

/// <summary>Shows each message to <paramref name="see"/> before it is sent.</summary>
internal sealed class TappedWriter<T>(IServerStreamWriter<T> inner, Action<T> see) : IServerStreamWriter<T>
{
    public WriteOptions? WriteOptions
    {
        get => inner.WriteOptions;
        set => inner.WriteOptions = value;
    }

    public Task WriteAsync(T message) => WriteAsync(message, CancellationToken.None);

    public Task WriteAsync(T message, CancellationToken cancellationToken)
    {
        see(message);
        return inner.WriteAsync(message, cancellationToken);
    }
}
