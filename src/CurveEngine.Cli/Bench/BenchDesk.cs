using System.Security.Cryptography;
using CurveEngine.Calibration;
using CurveEngine.Cli.Serving;
using CurveEngine.Client;
using CurveEngine.Markets;
using Grpc.Core;

namespace CurveEngine.Cli.Bench;

/// <summary>What a run defines on a server, under names of its own. Disposing it removes what the API lets it remove.</summary>
internal sealed class BenchDesk : IAsyncDisposable
{
    private static readonly TimeSpan MaxRemoval = TimeSpan.FromSeconds(10);
    private static readonly Market[] BondMarkets = [Market.UsTreasury, Market.UkGilt, Market.DeBund, Market.InGsec];

    private readonly ServerLink _link;
    private readonly Terminal _terminal;
    private readonly string _tag = RandomNumberGenerator.GetString("abcdefghijklmnopqrstuvwxyz", 5);
    private readonly Stack<Func<CallOptions, Task>> _removals = [];

    public BenchDesk(ServerLink link, Market preferred, Terminal terminal)
    {
        (_link, _terminal) = (link, terminal);

        // A market's bonds share its guard and its aliases, so those of a real curve must not meet these.
        var used = link.Listing.Select(curve => curve.Definition.Market);
        Market = BondMarkets.Prepend(preferred).FirstOrDefault(market => !used.Contains(market.Name))
            ?? throw new InputException("the server has curves in every bond market, and bench needs one to itself");
    }

    /// <summary>Of the curve, the portfolio and the source.</summary>
    public string Name => $"bench-{_tag}";

    /// <summary>With three digits it makes an id as long as a CUSIP, so that messages have their real size.</summary>
    public string IdPrefix => $"{_tag}-";

    public Market Market { get; }

    /// <summary>Whether the server ends with the run, so that nothing needs removing.</summary>
    public bool IsScratch { get; init; }

    public int BondCount { get; private set; }

    public V1.SubscribeRequest Subscription => new() { Curves = { Name }, Portfolios = { Name } };

    /// <summary>Defines a Svensson curve, quotes it, and holds each of its bonds. Returns the ticks to send.</summary>
    /// <param name="bondsOn">The bonds, for the settlement date of the server's day.</param>
    /// <param name="ride">If absent, the curve's default.</param>
    /// <param name="cancellation">Stops it.</param>
    public async Task<TickTape> DefineAsync(Func<DateOnly, BenchBond[]> bondsOn, RideRule? ride, CancellationToken cancellation)
    {
        var options = new CallOptions(cancellationToken: cancellation);
        var curve = new CurveDefinition(Name, Market, []) { Method = CurveMethod.Svensson, Feed = new() { Ride = ride } };
        _removals.Push(async removal => await _link.Curves.DeleteCurveAsync(new() { Name = Name }, removal));
        await _link.Curves.DefineCurvesAsync(new() { Curves = { curve.ToMessage() } }, options);
        var listing = (await _link.Curves.ListCurvesAsync(new(), options)).Curves.Single(one => one.Definition.Name == Name);
        var settle = Market.SettlementDate(Wire.Date(listing.TradeDate, "the trade date"));

        BenchBond[] bonds =
            [.. bondsOn(settle).Select((bond, index) => bond with { Terms = bond.Terms with { Id = $"{IdPrefix}{index:D3}" } })];
        if (bonds.Length == 0)
            throw new InputException($"--quotes has no bond that the server can use on its day, {listing.TradeDate}");
        var tape = new TickTape(bonds, Market, settle);
        await _link.MarketData.DefineInstrumentsAsync(
            new() { Instruments = { bonds.Select(bond => bond.Terms.ToMessage()) }, JoinCurves = { Name } }, options);
        BondCount = bonds.Length;

        var withdrawals = bonds.Select(bond => new V1.Tick { Id = bond.Terms.Id, Withdrawal = new() });
        _removals.Push(removal => _link.Client.PublishAsync(Name, withdrawals, removal.CancellationToken));
        await _link.Client.PublishAsync(Name, tape.Opening, cancellation);

        var random = new Random(bonds.Length);
        var positions = bonds.Select(bond => new V1.Position { Id = bond.Terms.Id, Size = 1e6 * (random.Next(-20, 30) + 0.5) });
        _removals.Push(async removal => await _link.Risk.DeletePortfolioAsync(new() { Name = Name }, removal));
        await _link.Risk.DefinePortfolioAsync(
            new() { Portfolio = new() { Name = Name, DefaultCurve = Name, Positions = { positions } } }, options);
        return tape;
    }

    /// <summary>The current update, which must have a curve and whole risk, or else the run would measure nothing.</summary>
    public async Task<V1.SubscribeResponse> SampleAsync(CancellationToken cancellation)
    {
        var update = await _link.Client.SubscribeAsync(Subscription, cancellation).FirstAsync(cancellation);
        return update is { Curves: [{ Status: V1.CurveStatus.Live or V1.CurveStatus.Stale }], Risks: [{ Complete: true }] }
            ? update
            : throw new CalibrationException($"curve '{Name}' or its risk is not built: {update.Curves[0].Reason}");
    }

    /// <summary>It runs after Ctrl-C too, so it has a time limit in place of the run's token.</summary>
    public async ValueTask DisposeAsync()
    {
        using var patience = new CancellationTokenSource(MaxRemoval);
        while (!IsScratch && _removals.TryPop(out var remove))
        {
            try
            {
                await remove(new(cancellationToken: patience.Token));
            }
            catch (RpcException error) when (error.StatusCode is StatusCode.NotFound or StatusCode.PermissionDenied)
            {
                // Then it was never defined.
            }
            catch (Exception error) when (error is RpcException or OperationCanceledException)
            {
                _terminal.Warn($"the server did not answer, so the curve and the portfolio '{Name}' may remain");
                return;
            }
        }
    }
}
