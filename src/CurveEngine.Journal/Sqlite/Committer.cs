using System.Diagnostics;
using CurveEngine.Live;

namespace CurveEngine.Journal;

/// <summary>
/// The journal's thread. It takes all the rounds that wait, writes them in one transaction, and only then acknowledges them. Its
/// first failure is its last: what was not written is failed, and so is all that comes later.
/// </summary>
internal sealed class Committer
{
    /// <summary>How far updates may run ahead of the disk, give or take one round.</summary>
    public const int MostUncommittedPositions = 50_000;

    private const int MostWaitingRounds = 2_000;

    private readonly Queue<Work> _waiting = [];
    private readonly JournalWriter _writer;
    private readonly string _folder;
    private readonly Action _onCommit;
    private readonly Action<LogException> _onFault;
    private readonly Thread _thread;
    private volatile LogException? _fault;
    private bool _isClosing;
    private long _uncommittedPositions;
    private long _lagTicks;

    // The thread's own.
    private Task<(long Commit, long WallUnixNs, byte[] Bytes)>? _snapshot;
    private long _nextPruningUnixNs;

    public Committer(JournalWriter writer, string folder, Action onCommit, Action<LogException> onFault)
    {
        (_writer, _folder, _onCommit, _onFault) = (writer, folder, onCommit, onFault);
        _thread = new(Run) { Name = "journal", IsBackground = true };
        _thread.Start();
    }

    public LogException? Fault => _fault;

    public long UncommittedPositions => Interlocked.Read(ref _uncommittedPositions);

    public TimeSpan Lag => new(Interlocked.Read(ref _lagTicks));

    public void WaitForRoom()
    {
        lock (_waiting)
        {
            while (_fault is null && (UncommittedPositions >= MostUncommittedPositions || _waiting.Count >= MostWaitingRounds))
                Monitor.Wait(_waiting);
        }

        if (_fault is { } fault)
            throw new LogException(fault.Message, fault);
    }

    /// <param name="round">What to write.</param>
    /// <param name="state">The state after it, if a snapshot is due.</param>
    /// <param name="alsoWrite">More for the same transaction.</param>
    public void Add(Round round, EngineState? state, Action<JournalWriter>? alsoWrite = null)
    {
        var work = new Work(round, state, alsoWrite, round.Entries.Sum(entry => entry.Event.Length), Stopwatch.GetTimestamp());
        lock (_waiting)
        {
            if (_fault is not null || _isClosing)
                throw new LogException(_fault?.Message ?? "the server is stopping", _fault);
            _waiting.Enqueue(work);
            Interlocked.Add(ref _uncommittedPositions, work.Positions);
            Monitor.PulseAll(_waiting);
        }
    }

    public async Task<NamedMark> MarkAsync(string name, LiveEngine engine, CancellationToken cancellation)
    {
        var frame = engine.Current;
        var mark = NamedMark.Of(name, frame);
        var stored = Codec.EncodeRecord(mark);

        // It can never be corrected, so it must be known to load, and its events must be safe before it.
        Codec.DecodeRecord<NamedMark>(stored).Restore();
        var (cursor, _) = await engine.ReadAsync(_ => true, cancellation);

        var (isAdded, written) = (false, new Submission(new TimerMark()) { Receipt = new(cursor, Outcome.Clean) });
        Add(new([], [written], frame), null, writer => isAdded = writer.TryAddMark(mark, stored));
        await written.Done.WaitAsync(cancellation);
        return isAdded ? mark : throw new InputException($"mark '{name}' exists, and a mark never changes; choose another name");
    }

    /// <summary>Returns once all that waits is written, or failed.</summary>
    public void Finish()
    {
        lock (_waiting)
        {
            _isClosing = true;
            Monitor.PulseAll(_waiting);
        }

        _thread.Join();
    }

    private void Run()
    {
        List<Work> group = [];
        try
        {
            while (TryTake(group))
            {
                _writer.Transact(() => Write(group));
                _onCommit();
                Interlocked.Exchange(ref _lagTicks, Stopwatch.GetElapsedTime(group[0].Timestamp).Ticks);
                Interlocked.Add(ref _uncommittedPositions, -group.Sum(work => work.Positions));
                group.ForEach(work => work.Round.Acknowledge());
                group.Clear();
            }

            if (_snapshot is not null)
                _writer.Transact(WriteSnapshot);
        }
        catch (Exception error)
        {
            var fault = Database.Explained(_folder, "written", error);
            lock (_waiting)
            {
                _fault = fault;
                group.AddRange(_waiting);
                Monitor.PulseAll(_waiting);
            }

            group.ForEach(work => work.Round.Fail(fault));
            _onFault(fault);
        }
    }

    /// <summary>A group ends at a snapshot, which must stand between two commits.</summary>
    private bool TryTake(List<Work> group)
    {
        lock (_waiting)
        {
            Monitor.PulseAll(_waiting);
            while (_waiting.Count == 0 && !_isClosing)
                Monitor.Wait(_waiting);
            while (group is not [.., { State: not null }] && _waiting.TryDequeue(out var work))
                group.Add(work);
            return group.Count > 0;
        }
    }

    private void Write(List<Work> group)
    {
        _writer.AddEntries([.. group.SelectMany(work => work.Round.Entries)]);
        foreach (var work in group)
        {
            if (work.AlsoWrite is { } write)
                write(_writer);
            else
                _writer.AddHistory(work.Round.Frame);
        }

        // Encoding a big state takes long, so commits go on meanwhile. They wait only if the next snapshot is due already.
        var (frame, state) = (group[^1].Round.Frame, group[^1].State);
        if (state is not null || _snapshot is { IsCompleted: true })
            WriteSnapshot();
        if (state is not null)
        {
            var snapshot = new Snapshot(_writer.LastCommit, frame.Cursor, frame.WallUnixNs, state);
            _snapshot = Task.Run(() => (snapshot.Commit, snapshot.WallUnixNs, Codec.EncodeRecord(snapshot)));
        }

        if (frame.WallUnixNs < _nextPruningUnixNs)
            return;

        // Writes to a file that has been removed still succeed.
        if (!File.Exists(Database.PathIn(_folder)))
            throw new LogException($"{Database.FileName} has been removed");
        if (!_writer.Prune(frame.WallUnixNs))
            _nextPruningUnixNs = frame.WallUnixNs + UnixTime.NsPerSecond;
    }

    private void WriteSnapshot()
    {
        if (_snapshot?.GetAwaiter().GetResult() is var (commit, wallUnixNs, bytes))
            _writer.AddSnapshot(commit, wallUnixNs, bytes);
        _snapshot = null;
    }

    private sealed record Work(Round Round, EngineState? State, Action<JournalWriter>? AlsoWrite, int Positions, long Timestamp);
}
