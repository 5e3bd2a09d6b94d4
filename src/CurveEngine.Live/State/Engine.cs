using CurveEngine.Calibration;
using CurveEngine.Markets;

namespace CurveEngine.Live;

/// <summary>The state machine: log entries in, frames out. It reads no clock, and one thread drives it.</summary>
internal sealed partial class Engine
{
    private readonly EngineTime _time;
    private readonly ResendFilter _resends;
    private CurveCalibrator _calibrator;
    private LiveCurve[] _curves;
    private LivePortfolio[] _portfolios;
    private Definitions? _withNewFixings;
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
        _calibrator = new(Catalog.Curves);
        var saved = state?.Curves.ToDictionary(curve => curve.Name) ?? [];
        _curves =
            [.. _calibrator.Nodes.Select(node => new LiveCurve(_calibrator, node, _time, saved.GetValueOrDefault(node.Name)))];
        _portfolios = [.. Catalog.Portfolios.Select(source => new LivePortfolio(_calibrator, source, state?.Marks[source.Name]))];
        Book = new(_time, Catalog, _curves, state?.Book);
        (Files, Loadings) = (state?.Files ?? FilesLoaded.Nothing, state?.Loadings ?? 0);
        ImportBasins(state?.Basins ?? []);
    }

    public Catalog Catalog { get; private set; }

    public QuoteBook Book { get; }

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
        ExportBasins(),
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
            case Redefinition(var change) redefinition:
                Adopt(redefinition.Prepared is var (basis, result) && basis == Catalog
                    ? result
                    : Catalog.With(change.ApplyTo(Catalog.Definitions)));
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
                _time.Change(settings);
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

    /// <summary>Brings the curves up to date, and gives no frame.</summary>
    public void Solve()
    {
        foreach (var curve in _curves)
            curve.Quotes.Ride();
        _calibrator.Refit();
    }

    /// <summary>Refits each touched curve once, then what depends on it, and gives the results.</summary>
    public Frame Refit()
    {
        Solve();
        var curves = _views = new CurveView[_curves.Length];
        for (var k = 0; k < curves.Length; k++)
            curves[k] = _curves[k].View();
        var portfolios = new PortfolioView[_portfolios.Length];
        for (var k = 0; k < portfolios.Length; k++)
            portfolios[k] = _portfolios[k].View(curves);
        return new(_last.Cursor, _time.NowUnixNs, _last.WallUnixNs, Catalog, curves, portfolios, Book.TreasuryFuturesPrices);
    }

    private Outcome Apply(TickBatch batch)
    {
        var (seen, repeats) = (_resends.SeenOf(batch), 0);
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
        if (tick.FixingDate is not { } date)
        {
            CatchUp();
            return Book.Apply(tick, batch);
        }

        try
        {
            // A run of fixings is resolved once, at its end.
            var definitions = _withNewFixings ?? Catalog.Definitions;
            var ratePct = tick.Quote?.Value ?? throw new InputException("the fixing has no rate");
            _withNewFixings = new SetFixing(MarketOfIndex(tick.Id).Name, date, ratePct).ApplyTo(definitions);
            return null;
        }
        catch (InputException error)
        {
            return new(error.Message);
        }
    }

    private LivePortfolio PortfolioOf(string name) => Array.Find(_portfolios, portfolio => portfolio.Source.Name == name)
        ?? throw new UnknownNameException("portfolio", name, _portfolios.Select(portfolio => portfolio.Source.Name));

    private Market MarketOfIndex(string id) =>
        Catalog.Definitions.Curves.Find(curve => curve.Name == id && curve.Market.Swaps is not null)?.Market
        ?? Market.All.FirstOrDefault(market => market.Swaps is not null
            && (id.Equals(market.Name, StringComparison.OrdinalIgnoreCase)
                || id.Equals(market.Name.Split('-')[^1], StringComparison.OrdinalIgnoreCase)))
        ?? throw new InputException("unknown index: a fixing's id is SOFR, LIBOR, or the name of such a market or curve");

    /// <summary>Resolves everything again if a day has rolled or fixings have come, and drops quotes that are too old.</summary>
    private void CatchUp()
    {
        if (_withNewFixings is not null || !ReferenceEquals(Catalog.Today, _time.Today))
        {
            var definitions = _withNewFixings ?? Catalog.Definitions;
            _withNewFixings = null;
            Adopt(Catalog.With(definitions, _time.Today));
        }

        var hasExpired = false;
        foreach (var curve in _curves)
            hasExpired |= _time.NowUnixNs >= curve.Quotes.NextExpiryUnixNs;
        if (!hasExpired)
            return;
        foreach (var curve in _curves)
            curve.Quotes.NextExpiryUnixNs = long.MaxValue;
        Book.Feed();
    }

    private void Adopt(Catalog next)
    {
        if (next.Curves != Catalog.Curves)
        {
            NoteVersions(next);
            var before = _curves.ToDictionary(curve => curve.Source.Name);
            _calibrator = new(next.Curves);
            _curves =
            [
                .. _calibrator.Nodes.Select(node =>
                    before.GetValueOrDefault(node.Name)?.FollowedBy(_calibrator, node)
                    ?? new(_calibrator, node, _time, saved: null)),
            ];
        }

        if (next.Curves != Catalog.Curves || next.Definitions.Instruments != Catalog.Definitions.Instruments
            || next.Today != Catalog.Today)
            Book.Bind(next, _curves);
        var held = _portfolios.ToDictionary(portfolio => portfolio.Source.Name);
        _portfolios =
        [
            .. next.Portfolios.Select(source => held.GetValueOrDefault(source.Name) is var old && old?.Source == source
                ? old
                : new LivePortfolio(_calibrator, source, old?.ProfitMark)),
        ];
        Catalog = next;
    }
}
