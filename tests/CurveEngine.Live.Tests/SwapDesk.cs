using CurveEngine.Calibration;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using static CurveEngine.Live.Tests.Desk;

namespace CurveEngine.Live.Tests;

/// <summary>A guarded SOFR curve of swaps <c>S1</c> to <c>S30</c>, all at 4 %, and ticks by the second from 09:00.</summary>
internal sealed class SwapDesk
{
    public SwapDesk(EngineClock clock = EngineClock.Feed, bool isGuarded = true, int rules = EngineSettings.CurrentRules) =>
        Driver = new(
            new EngineSettings(clock, clock == EngineClock.Wall ? null : Day) { IsGuarded = isGuarded, Rules = rules }, Curve);

    public static CurveDefinition Curve { get; } =
        new("sofr", Market.UsdSofr, Swaps(InstrumentType.Ois, "S", 1, 2, 3, 5, 7, 10, 15, 20, 30));

    public static string[] Ids { get; } = [.. Curve.Instruments.Select(terms => terms.Id)];

    public Driver Driver { get; }

    public CurveView View => Driver.Frame.Curve("sofr");

    public DateOnly TradeDate => View.Snapshot.Source.Day.TradeDate;

    public static long At(double seconds) => NewYork("2022-03-10", 9) + (long)(seconds * UnixTime.NsPerSecond);

    public Outcome Send(double seconds, double ratePct, params string[] ids) =>
        Driver.Apply(new TickBatch([.. ids.Select(id => new Tick(id, Quote.Rate(ratePct), At(seconds)))]));

    public SwapDesk Opened()
    {
        Assert.Same(Outcome.Clean, Send(0, 4, Ids));
        Assert.Equal(CurveStatus.Live, View.Status);
        return this;
    }

    public double? RatePct(string id) => Driver.Engine.Book.Rows.SingleOrDefault(row => row.Id == id)?.BySource[^1].Quote?.Value;
}
