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
    public const int MaxUncommittedPositions = 50_000;

    private const int MaxWaitingRounds = 2_000;

    /// <summary>A commit costs the machine as much as this many ticks, so a smaller one is worth a pause.</summary>
    private const int WorthwhilePositions = 256;

    private static readonly TimeSpan GatheringPause = TimeSpan.FromMilliseconds(4);

    private readonly Queue<Work> _waiting = new(4);
    private readonly Stack<Work> _spare = new([new(), new()]);
    private readonly HistoryWatch _history = new();
    private readonly JournalWriter _writer;
    private readonly string _folder;
    private readonly Action _onCommit;
    private readonly Action<LogException> _onFault;
    private readonly Thread _thread;
    private volatile LogException? _fault;
    private Work? _open;
    private bool _isClosing;
    private int _waitingRounds;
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

    public bool HasRoom =>
        _fault is null && UncommittedPositions < MaxUncommittedPositions
            && Volatile.Read(ref _waitingRounds) < MaxWaitingRounds;

    public void WaitForRoom()
    {
        lock (_waiting)
        {
            while (_fault is null && !HasRoom)
            {
                Monitor.PulseAll(_waiting);
                Monitor.Wait(_waiting);
            }
        }

        if (_fault is { } fault)
            throw new LogException(fault.Message, fault);
    }

    /// <summary>Takes a round, and the curves that it changed, for the next <see cref="Flush"/>. It allocates nothing.</summary>
    /// <param name="round">What to write; null for the curves alone.</param>
    /// <param name="board">The results after it.</param>
    /// <param name="state">The state after it, if a snapshot is due.</param>
    public void Add(Round? round, Board board, EngineState? state)
    {
        lock (_waiting)
        {
            var work = Open();
            for (var k = 0; k < round?.Entries.Count; k++)
            {
                work.Round.Entries.Add(round.Entries[k]);
                work.Positions += round.Entries[k].Event.Length;
                _uncommittedPositions += round.Entries[k].Event.Length;
            }

            if (round is not null)
            {
                work.Round.Answers.AddRange(round.Answers);
                work.Round.Outcomes.AddRange(round.Outcomes);
            }

            _history.AddNews(board, work.History);
            (work.End, work.State) = (board.End, state);
            _waitingRounds++;

            // A snapshot must stand between two commits.
            if (state is not null)
                _open = null;
        }
    }

    /// <summary>The same for a round whose events are in a shared log, and are acknowledged there.</summary>
    public void AddResults(Round round, Board board)
    {
        lock (_waiting)
        {
            Open().Round.Outcomes.AddRange(round.Outcomes);
            Add(round: null, board, state: null);
        }
    }

    public void Flush()
    {
        lock (_waiting)
            Monitor.PulseAll(_waiting);
    }

    public async Task<NamedMark> MarkAsync(string name, LiveEngine engine, CancellationToken cancellation)
    {
        var frame = engine.Current;
        var mark = NamedMark.Of(name, frame);
        var stored = Codec.EncodeMark(mark);

        // It can never be corrected, so it must be known to load, and its events must be safe before it.
        Codec.DecodeRecord<NamedMark>(stored).Restore();
        var (cursor, _) = await engine.ReadAsync(_ => true, cancellation);

        var (isAdded, written) = (false, new Submission(new TimerEvent()) { Receipt = new(cursor, Outcome.Clean) });
        lock (_waiting)
        {
            var work = Open();
            work.Round.Answers.Add(written);
            work.AlsoWrite += writer => isAdded = writer.TryAddMark(mark, stored);
            Monitor.PulseAll(_waiting);
        }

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

    private Work Open()
    {
        if (_fault is not null || _isClosing)
            throw new LogException(_fault?.Message ?? "the server is stopping", _fault);
        if (_open is not null)
            return _open;
        _waiting.Enqueue(_open = _spare.TryPop(out var spare) ? spare : new());
        _open.Timestamp = Stopwatch.GetTimestamp();
        return _open;
    }

    private void Run()
    {
        Work? work = null;
        try
        {
            while ((work = Next(work)) is { } taken)
            {
                _writer.Transact(() => Write(taken));
                _onCommit();
                Interlocked.Exchange(ref _lagTicks, Stopwatch.GetElapsedTime(taken.Timestamp).Ticks);
                lock (_waiting)
                    _uncommittedPositions -= taken.Positions;
                taken.Round.Acknowledge();

                // A commit for each batch of a steady stream would take the cores from the updates.
                if (taken.Positions < WorthwhilePositions && taken.Round.Answers.Exists(answer => answer.IsPipelined))
                    Thread.Sleep(GatheringPause);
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
                Monitor.PulseAll(_waiting);
            }

            foreach (var lost in _waiting.Prepend(work))
                lost?.Round.Fail(fault);
            _onFault(fault);
        }
    }

    private Work? Next(Work? done)
    {
        done?.Clear();
        lock (_waiting)
        {
            if (done is not null)
                _spare.Push(done);
            Monitor.PulseAll(_waiting);
            while (_waiting.Count == 0 && !_isClosing)
                Monitor.Wait(_waiting);
            if (_waiting.TryDequeue(out var work) && _waiting.Count == 0)
                (_open, _waitingRounds) = (null, 0);
            return work;
        }
    }

    private void Write(Work work)
    {
        _writer.AddEntries(work.Round.Entries);
        _writer.HeldTicks.Add(work.Round.Outcomes, work.End);
        work.History.WriteTo(_writer);
        work.AlsoWrite?.Invoke(_writer);

        // Encoding a big state takes long, so commits go on meanwhile. They wait only if the next snapshot is due already.
        var (cursor, _, wallUnixNs) = work.End;
        if (work.State is not null || _snapshot is { IsCompleted: true })
            WriteSnapshot();
        if (work.State is not null)
        {
            var snapshot = new Snapshot(_writer.LastCommit, cursor, wallUnixNs, work.State);
            _snapshot = Task.Run(() => (snapshot.Commit, snapshot.WallUnixNs, Codec.EncodeRecord(snapshot)));
        }

        if (work.End == default || wallUnixNs < _nextPruningUnixNs)
            return;

        // Writes to a file that has been removed still succeed.
        if (!File.Exists(Database.PathIn(_folder)))
            throw new LogException($"{Database.FileName} has been removed");
        if (!_writer.Prune(wallUnixNs))
            _nextPruningUnixNs = wallUnixNs + UnixTime.NsPerSecond;
    }

    private void WriteSnapshot()
    {
        if (_snapshot?.GetAwaiter().GetResult() is var (commit, wallUnixNs, bytes))
            _writer.AddSnapshot(commit, wallUnixNs, bytes);
        _snapshot = null;
    }

    /// <summary>The rounds of one transaction, joined. It is used again for a later one.</summary>
    private sealed class Work
    {
        public Round Round { get; } = new();

        public HistoryRows History { get; } = new();

        public LogPoint End { get; set; }

        public EngineState? State { get; set; }

        public Action<JournalWriter>? AlsoWrite { get; set; }

        public int Positions { get; set; }

        public long Timestamp { get; set; }

        public void Clear()
        {
            Round.Clear();
            History.Clear();
            (End, State, AlsoWrite, Positions) = (default, null, null, 0);
        }
    }
}
