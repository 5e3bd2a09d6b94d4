namespace CurveEngine.Tests;

/// <summary>Stands still until the test moves it, so that no timeout depends on how fast the machine is.</summary>
internal sealed class ManualClock : TimeProvider
{
    private readonly DateTimeOffset _start = DateTimeOffset.FromUnixTimeSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds());
    private readonly List<OneShotTimer> _timers = [];
    private long _ticks;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => Interlocked.Read(ref _ticks);

    public override DateTimeOffset GetUtcNow() => _start.AddTicks(GetTimestamp());

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = new OneShotTimer(this, () => callback(state), GetTimestamp() + dueTime.Ticks);
        lock (_timers)
            _timers.Add(timer);
        return timer;
    }

    /// <summary>Fires the timers that fall due, on this thread.</summary>
    public void Advance(TimeSpan step)
    {
        var now = Interlocked.Add(ref _ticks, step.Ticks);
        lock (_timers)
        {
            while (_timers.Find(timer => timer.DueTicks <= now) is { } due)
            {
                _timers.Remove(due);
                due.Fire();
            }
        }
    }

    /// <summary>Moves on by a second at a time until that task ends.</summary>
    public async Task RunUntilAsync(Task task)
    {
        await NatsCluster.UntilAsync("the task ends", () =>
        {
            Advance(TimeSpan.FromSeconds(1));
            return task.IsCompleted;
        });
        await task;
    }

    private sealed record OneShotTimer(ManualClock Clock, Action Fire, long DueTicks) : ITimer
    {
        public bool Change(TimeSpan dueTime, TimeSpan period) => throw new NotSupportedException();

        public void Dispose()
        {
            lock (Clock._timers)
                Clock._timers.Remove(this);
        }

        public ValueTask DisposeAsync()
        {
            Dispose();
            return default;
        }
    }
}
