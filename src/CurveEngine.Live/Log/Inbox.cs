using System.Diagnostics.CodeAnalysis;
using System.Threading.Channels;

namespace CurveEngine.Live;

/// <summary>The bounded queue in front of the writer, and the bell that wakes the writer's thread.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The event never makes a wait handle, and senders may outlive the engine.")]
internal sealed class Inbox
{
    public const int Capacity = 64;

    private readonly Channel<Submission> _queue = Channel.CreateBounded<Submission>(Capacity);

    // Spinning would take a core from the threads that carry the update.
    private readonly ManualResetEventSlim _bell = new(false, spinCount: 0);
    private volatile Exception? _fault;
    private volatile bool _isClosed;

    public ChannelReader<Submission> Reader => _queue.Reader;

    public bool IsClosed => _isClosed;

    public Exception? Fault => _fault;

    /// <summary>Rings no bell, so the caller must see to a round.</summary>
    public bool TryPut(Submission submission) => _queue.Writer.TryWrite(submission);

    /// <summary>Waits for room.</summary>
    public ValueTask WriteAsync(Submission submission, CancellationToken cancellation)
    {
        var written = _queue.Writer.WriteAsync(submission, cancellation);
        Ring();
        return written;
    }

    public void Ring() => _bell.Set();

    public void AwaitBell()
    {
        _bell.Wait();
        _bell.Reset();
    }

    /// <summary>The writer applies what is queued and stops; with a fault, it stops at once.</summary>
    public void Close(Exception? fault = null)
    {
        Interlocked.CompareExchange(ref _fault, fault, null);
        _queue.Writer.TryComplete(fault);
        _isClosed = true;
        Ring();
    }
}
