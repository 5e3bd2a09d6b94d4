using System.Collections.Concurrent;

namespace CurveEngine.Live;

/// <summary>
/// Threads for slow refits. They are not the pool's, so that many cold fits at once do not hold up the streams.
/// </summary>
/// <param name="onDone">Called on a worker after each piece of work.</param>
internal sealed class Workers(Action onDone) : IDisposable
{
    private readonly BlockingCollection<Action> _waiting = [];
    private readonly List<Thread> _threads = [];
    private int _unfinished;

    /// <summary>One thread calls it at a time.</summary>
    public void Run(Action work)
    {
        if (Interlocked.Increment(ref _unfinished) > _threads.Count && _threads.Count < Environment.ProcessorCount)
        {
            _threads.Add(new(Work) { Name = "refit", IsBackground = true });
            _threads[^1].Start();
        }

        _waiting.Add(work);
    }

    public void Dispose()
    {
        _waiting.CompleteAdding();
        _threads.ForEach(thread => thread.Join());
        _waiting.Dispose();
    }

    private void Work()
    {
        foreach (var work in _waiting.GetConsumingEnumerable())
        {
            work();
            Interlocked.Decrement(ref _unfinished);
            onDone();
        }
    }
}
