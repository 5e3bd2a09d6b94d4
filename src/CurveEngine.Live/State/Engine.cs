using CurveEngine.Calibration;

namespace CurveEngine.Live;

/// <summary>The state machine: log entries in, frames out. It reads no clock, and one thread drives it.</summary>
internal sealed partial class Engine
{
    private readonly EngineTime _time;
    private readonly ResendFilter _resends;
    private readonly List<Fixing> _newFixings = [];
    private LiveCurve[] _curves;
    private LivePortfolio[] _portfolios;
    private LogEntry _last;

    /// <param name="settings">The clock and the day.</param>
    /// <param name="first">The entry that opens the log.</param>
    public Engine(EngineSettings settings, LogEntry first)
        : this(settings, null, first)
    {
    }

    /// <param name="state">What an engine exported.</param>
    /// <param name="last">The cursor and the wall time of the last entry that it includes.</param>
    public Engine(EngineState state, LogEntry last)
        : this(state.Settings, state, last)
    {
    }

    private Engine(EngineSettings settings, EngineState? state, LogEntry last)
    {
        (_time, _resends, _last) = (new(settings, last.WallUnixNs, state?.Time), new(state?.Sessions ?? []), last);
        Catalog = new Catalog(_time.Today).With(state?.Definitions ?? new());
        var saved = state?.Curves.ToDictionary(curve => curve.Name) ?? [];
        _curves =
        [
            .. Catalog.Curves.Select(source => new LiveCurve(source, _time, saved.GetValueOrDefault(source.Name))
            {
                Version = state?.Basins[source.Name].Version ?? 0,
                Seed = state?.Basins[source.Name].Seed,
            }),
        ];
        _portfolios = [.. Catalog.Portfolios.Select(source => new LivePortfolio(source, state?.Marks[source.Name]))];
        Book = new(_time, Catalog, _curves, state?.Book);
        (Files, Loadings) = (state?.Files ?? FilesLoaded.Nothing, state?.Loadings ?? 0);
        Groups = new(new Board(Point, new Catalog(_time.Today)));
        Groups.Arrange(Catalog, _curves, _portfolios);
    }

    /// <summary>Any thread may read it.</summary>
    public Catalog Catalog { get; private set; }

    public QuoteBook Book { get; }

    public CurveGroups Groups { get; }

    public Board Board => Groups.Board;

    /// <summary>The end of the log so far.</summary>
    public LogPoint Point => new(_last.Cursor, _time.NowUnixNs, _last.WallUnixNs);

    public EngineSettings Settings => _time.Settings;

    public long NowUnixNs => _time.NowUnixNs;

    public FilesLoaded Files { get; private set; }

    /// <summary>How often <see cref="Files"/> has been set.</summary>
    public int Loadings { get; private set; }

    public EngineState Export() => new(
        _time.Settings,
        Catalog.Definitions,
        _time.Export(),
        Book.Export(),
        [.. _curves.Select(curve => curve.Export())],
        _resends.Export(),
        _portfolios.ToDictionary(portfolio => portfolio.Source.Name, portfolio => portfolio.ProfitMark),
        _curves.ToDictionary(
            curve => curve.Source.Name, curve => new SavedBasin(curve.Version, curve.Seed ?? curve.Slot.Solution())),
        Files,
        Loadings);

    /// <summary>Takes an event in, and refits nothing yet. One that is refused throws, and changes nothing.</summary>
    public Outcome Apply(in LogEntry entry)
    {
        _last = entry;
        _time.AdvanceWall(entry.WallUnixNs);
        CatchUp();
        switch (entry.Event)
        {
            case FromFiles(var loadings, var step) when loadings == Loadings:
                return Apply(entry with { Event = step });
            case TickBatch batch:
                return Apply(batch);
            case Redefinition(var change):
                Adopt(Catalog.After(change, Settings.Rules));
                if (change is DefinePortfolio defined)
                    PortfolioOf(defined.Portfolio.Name).Mark(entry.Cursor.Position);
                break;
            case Finding finding:
                Apply(finding);
                break;
            case PortfolioMarked marked:
                PortfolioOf(marked.Name).Mark(entry.Cursor.Position);
                break;
            case SettingsChanged(var settings):
                // Rules never go back, though a node that starts during an upgrade may still log the older ones.
                _time.Change(settings with { Rules = Math.Max(settings.Rules, Settings.Rules) });
                CatchUp();
                break;
            case QuoteOverridden(var id, var quote):
                Book.Override(id, quote);
                break;
            case QuoteRestored(var id):
                Book.Restore(id);
                break;
            case FilesLoaded files:
                (Files, Loadings) = (files, Loadings + 1);
                break;
            case GuardRelaxed period:
                Book.Relax(period);
                break;
        }

        return Outcome.Clean;
    }

    /// <summary>Refits each touched curve once, then what depends on it, and posts the results on the board.</summary>
    public void Post() => Groups.Post(Point, Book.TreasuryFuturesPrices);

    public Frame Refit()
    {
        Post();
        return Board.Current;
    }

    private Outcome Apply(TickBatch batch)
    {
        var (seen, repeats) = (_resends.SeenOf(batch), 0);
        if (seen is not null && ResendFilter.TryExtend(seen, batch.FirstSequence.GetValueOrDefault(), batch.Length))
            seen = null;
        List<TickReject>? rejects = null, held = null;
        for (var index = 0; index < batch.Ticks.Length; index++)
        {
            ref readonly var tick = ref batch.Ticks[index];
            if (seen is not null && !ResendFilter.Add(seen, batch.FirstSequence.GetValueOrDefault() + (ulong)index))
                repeats++;
            else if (Apply(tick, batch) is var (reason, isHeldBack))
                (isHeldBack ? held ??= [] : rejects ??= []).Add(new(index, tick.Id, reason));
        }

        CatchUp();
        _time.Hear(batch.Source);
        return (rejects ?? held) is null && repeats == 0 ? Outcome.Clean : new(rejects ?? [], repeats) { HeldBack = held ?? [] };
    }

    private Refusal? Apply(in Tick tick, TickBatch batch)
    {
        if ((tick.Defect ?? _time.AdvanceFeed(tick.TimeUnixNs)) is { } defect)
            return new(defect);
        if (tick.FixingDate is null)
            CatchUp();

        try
        {
            if (tick.FixingDate is null)
                return Book.Apply(tick, batch);

            // A run of fixings is resolved once, at its end.
            _newFixings.Add(Fixing.Of(tick, Catalog.Definitions));
            return null;
        }
        catch (InputException error)
        {
            return new(error.Message);
        }
    }

    private LivePortfolio PortfolioOf(string name) => Array.Find(_portfolios, portfolio => portfolio.Source.Name == name)
        ?? throw new UnknownNameException("portfolio", name, _portfolios.Select(portfolio => portfolio.Source.Name));

    /// <summary>Resolves everything again if a day has rolled or fixings have come, and drops quotes that are too old.</summary>
    private void CatchUp()
    {
        if (_newFixings.Count > 0)
        {
            Fixing[] fixings = [.. _newFixings];
            _newFixings.Clear();
            Adopt(Catalog.After(fixings));
        }

        if (!ReferenceEquals(Catalog.Today, _time.Today))
            Adopt(Catalog.On(_time.Today));
        if (_time.NowUnixNs < _time.NextExpiryUnixNs)
            return;

        _time.NextExpiryUnixNs = long.MaxValue;
        Book.Feed();
    }

    private void Adopt(Catalog next)
    {
        if (next.Curves != Catalog.Curves)
        {
            var before = _curves.ToDictionary(curve => curve.Source.Name);
            _curves = [.. next.Curves.Select(source => Following(before.GetValueOrDefault(source.Name), source))];
        }

        if (next.Curves != Catalog.Curves || next.Definitions.Instruments != Catalog.Definitions.Instruments
            || next.Today != Catalog.Today)
            Book.Bind(next, _curves);

        var held = _portfolios.ToDictionary(portfolio => portfolio.Source.Name);
        _portfolios =
        [
            .. next.Portfolios.Select(source => held.GetValueOrDefault(source.Name) is var old && old?.Source == source
                ? old
                : new LivePortfolio(source, old?.ProfitMark)),
        ];
        Groups.Arrange(Catalog = next, _curves, _portfolios);
    }

    private LiveCurve Following(LiveCurve? before, ResolvedCurve source)
    {
        if (before?.Source == source)
            return before;
        var curve = before?.FollowedBy(source, Board) ?? new(source, _time, saved: null);
        curve.Version = _last.Cursor.Position;
        return curve;
    }
}
