using CurveEngine.Calibration;
using CurveEngine.Markets;

namespace CurveEngine.Live.Tests;

/// <summary>Drives the state machine by hand, with a wall clock that the test sets.</summary>
internal sealed class Driver : TimeProvider
{
    private readonly Sequencer _sequencer;

    public Driver(EngineSettings settings, params CurveDefinition[] curves)
    {
        _sequencer = new("log", this);
        Engine = new(settings, _sequencer.Append(new TimerEvent()));
        Define(new DefineCurves(curves));
    }

    /// <summary>With no guard, so that a test may move a quote by any amount.</summary>
    public Driver(EngineClock clock, TradingDay? day, params CurveDefinition[] curves)
        : this(new EngineSettings(clock, day) { IsGuarded = false }, curves)
    {
    }

    public Driver(params CurveDefinition[] curves)
        : this(EngineClock.Pinned, Desk.Day, curves)
    {
    }

    public Engine Engine { get; }

    public long WallUnixNs { get; set; } = Desk.NewYork("2022-03-10", 9);

    /// <summary>Refits, and logs the strikes and marks that this finds.</summary>
    public Frame Frame
    {
        get
        {
            Engine.Post();
            foreach (var fitEvent in Engine.TakeFitEvents())
                Apply(fitEvent);
            return Engine.Refit();
        }
    }

    public IEnumerable<(string Id, BookQuote Latest)> Quotes =>
        Engine.Book.Rows.Select(row => (row.Id, Latest: row.Override ?? row.BySource[^1]))
            .Where(row => row.Latest.Quote is not null);

    public override DateTimeOffset GetUtcNow() => UnixTime.Moment(WallUnixNs);

    public Outcome Apply(EngineEvent next) => Engine.Apply(_sequencer.Append(next));

    public void Define(DefinitionChange change) => Apply(new Redefinition(change));

    public IReadOnlyList<TickReject> Send(params Tick[] ticks) => Apply(new TickBatch(ticks)).Rejects;

    /// <summary>The tick and its repeat a moment later, since one alone does not move the clock far.</summary>
    public IReadOnlyList<TickReject> SendTwice(Tick tick) => Send(tick with { TimeUnixNs = tick.TimeUnixNs - 1 }, tick);

    public CurveFit Fit(string curve) => Assert.IsType<CurveFit>(Frame.Curve(curve).Fit);
}
