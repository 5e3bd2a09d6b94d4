using System.Threading.Channels;
using Grpc.Core;

namespace CurveEngine.Server;

/// <summary>One subscriber's slot. It holds the newest update alone, so a stalled reader costs one message.</summary>
/// <param name="firstPosition">What its first update must include: all that was acknowledged before it came.</param>
/// <param name="skipped">Told of each update that it never took.</param>
internal sealed class Subscriber(ulong firstPosition, Action skipped)
{
    private const int StalledAfterMs = 5_000;
    private const long NotWriting = long.MaxValue;

    // The subscriber's write starts inline and never blocks, which saves a thread hop on every update.
    private readonly Channel<Update> _slot = Channel.CreateBounded<Update>(
        new(1) { FullMode = BoundedChannelFullMode.DropOldest, SingleReader = true, AllowSynchronousContinuations = true },
        update =>
        {
            update.Release();
            skipped();
        });

    private Update? _offered;
    private long _writingSinceMs = NotWriting;

    public bool IsStalled => Environment.TickCount64 - Volatile.Read(ref _writingSinceMs) >= StalledAfterMs;

    /// <summary>Sends its updates, at least <paramref name="pause"/> apart, until it fails or is cancelled.</summary>
    public async Task SendAsync(IServerStreamWriter<Update> stream, TimeSpan pause, CancellationToken cancellation)
    {
        // A channel never resumes a wait inline if that has a token.
        await using var leaving = cancellation.Register(() => Fail(new OperationCanceledException(cancellation)));
        await foreach (var update in _slot.Reader.ReadAllAsync(CancellationToken.None))
        {
            Volatile.Write(ref _writingSinceMs, Environment.TickCount64);
            await stream.WriteAsync(update, cancellation);
            update.Release();
            Volatile.Write(ref _writingSinceMs, NotWriting);
            if (pause > TimeSpan.Zero)
                await Task.Delay(pause, cancellation);
        }
    }

    /// <summary>Gives it the update that stands as of that position, unless it has it.</summary>
    public void Offer(Update? update, ulong position)
    {
        if (update is not null && update != _offered && position >= firstPosition)
            _slot.Writer.TryWrite(_offered = update.Share());
    }

    public void Fail(Exception error) => _slot.Writer.TryComplete(error);
}
