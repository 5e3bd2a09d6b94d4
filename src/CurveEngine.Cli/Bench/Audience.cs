using System.Runtime.CompilerServices;
using Grpc.Core;

namespace CurveEngine.Cli.Bench;

/// <summary>Subscribers that only note when each update comes.</summary>
internal sealed class Audience : IAsyncDisposable
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(4);
    private static readonly TimeSpan MaxWait = TimeSpan.FromMinutes(1);

    private readonly CancellationTokenSource _leaving = new();
    private readonly (List<Arrival> Arrivals, Task Reading)[] _subscribers;

    public Audience(CallInvoker calls, V1.SubscribeRequest request, int count)
    {
        (List<Arrival>, Task) Subscribe(int _)
        {
            List<Arrival> arrivals = [];
            var options = new CallOptions(cancellationToken: _leaving.Token);
            return (arrivals, ReadAsync(calls.AsyncServerStreamingCall(BenchCalls.Subscribe, null, options, request), arrivals));
        }

        _subscribers = [.. Enumerable.Range(0, count).Select(Subscribe)];
    }

    /// <summary>Waits until everyone has that position, and returns what each got. Only the newest update is kept.</summary>
    public async Task<Arrival[][]> CollectAsync(ulong position, CancellationToken cancellation)
    {
        var start = TimeProvider.System.GetTimestamp();
        foreach (var (arrivals, reading) in _subscribers)
        {
            while (!Has(arrivals, position))
            {
                if (reading.IsCompleted)
                    await reading;
                if (TimeProvider.System.GetElapsedTime(start) > MaxWait)
                    throw new RpcException(new(StatusCode.Unavailable, "no update included the last tick"));
                await Task.Delay(LookEvery, cancellation);
            }
        }

        return [.. _subscribers.Select(subscriber => Take(subscriber.Arrivals))];
    }

    public async ValueTask DisposeAsync()
    {
        await _leaving.CancelAsync();
        await Task.WhenAll(_subscribers.Select(one => one.Reading)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _leaving.Dispose();
    }

    private static async Task ReadAsync(AsyncServerStreamingCall<StrongBox<Arrival>> call, List<Arrival> arrivals)
    {
        using (call)
        {
            while (await call.ResponseStream.MoveNext(CancellationToken.None))
            {
                lock (arrivals)
                    arrivals.Add(call.ResponseStream.Current.Value);
            }
        }

        throw new RpcException(new(StatusCode.Unavailable, "it ended a subscription"));
    }

    private static bool Has(List<Arrival> arrivals, ulong position)
    {
        lock (arrivals)
            return arrivals is [.., var newest] && newest.Position >= position;
    }

    private static Arrival[] Take(List<Arrival> arrivals)
    {
        lock (arrivals)
        {
            Arrival[] taken = [.. arrivals];
            arrivals.RemoveRange(0, taken.Length - 1);
            return taken;
        }
    }
}
