using CurveEngine.Calibration;

namespace CurveEngine.MoneyMarket;

/// <summary>One quoted future against its curve.</summary>
public sealed record StripContract
{
    internal StripContract(RateFuture future, FittedInstrument fitted, bool isUsed)
    {
        (Id, Contract, ConvexityBp) = (fitted.Id, future.Contract, future.ConvexityBp);
        (Price, ModelPrice, IsUsed) = (fitted.Price.GetValueOrDefault(), fitted.ModelPrice.GetValueOrDefault(), isUsed);
    }

    /// <summary>The quote's id, which may be a generic one.</summary>
    public string Id { get; }

    /// <summary>The contract that the id names.</summary>
    public FuturesContract Contract { get; }

    /// <summary>The market's price.</summary>
    public double Price { get; }

    /// <summary>The price on the curve.</summary>
    public double ModelPrice { get; }

    /// <summary>How far its rate lies above the forward rate.</summary>
    public double ConvexityBp { get; }

    /// <summary>The market's rate less the convexity.</summary>
    public double ForwardPct => 100 - Price - (ConvexityBp / 100);

    /// <summary>Whether the curve was built from it.</summary>
    public bool IsUsed { get; }
}

/// <summary>Quarterly contracts in a row, traded as one.</summary>
/// <param name="Name">A pack's colour, or a bundle's years.</param>
/// <param name="First">Its first contract.</param>
/// <param name="Last">Its last contract.</param>
/// <param name="Price">The plain mean of their prices.</param>
public sealed record ContractRun(string Name, FuturesContract First, FuturesContract Last, double Price);

/// <summary>The futures among a curve's quotes, with their packs and bundles.</summary>
public sealed class StripReport
{
    private const int PackSize = 4;

    private static readonly string[] Colours =
        ["white", "red", "green", "blue", "gold", "purple", "orange", "pink", "silver", "copper"];

    private readonly StripContract[] _quarterlies;

    private StripReport(CurveFit fit)
    {
        var futures = fit.Source.Instruments.OfType<RateFuture>().ToDictionary(future => future.Terms.Id);
        var used = fit.Instruments.Select(one => one.Id).ToHashSet();
        Contracts =
        [
            .. from one in fit.Instruments.Concat(fit.Unused)
               where futures.ContainsKey(one.Id)
               orderby one.Maturity, futures[one.Id].Start
               select new StripContract(futures[one.Id], one, used.Contains(one.Id)),
        ];

        var tradeDate = fit.Source.Day.TradeDate;
        _quarterlies = [.. Contracts.Where(one => one.Contract.IsQuarterly).DistinctBy(one => one.Contract)];
        if (_quarterlies.Length == 0)
            return;

        // Colours belong to places in the exchange's strip, whichever contracts are quoted. A running contract is in none.
        var front = FuturesContract.Of($"{_quarterlies[0].Contract.Conventions.Root}#1", tradeDate, fit.Curve.Market);
        var month = front.Month.AddMonths(front.Start < tradeDate ? 3 : 0);
        Packs = [.. Colours.Select((colour, year) => Run(colour, month.AddYears(year), 1)).OfType<ContractRun>()];
        Bundles =
            [.. Enumerable.Range(2, Colours.Length - 1).Select(years => Run($"{years}Y", month, years)).OfType<ContractRun>()];
    }

    /// <summary>Every future that has a quote, serials too, by the end of its period.</summary>
    public IReadOnlyList<StripContract> Contracts { get; }

    /// <summary>Each year of the strip whose four contracts are all quoted.</summary>
    public IReadOnlyList<ContractRun> Packs { get; } = [];

    /// <summary>The first two, three and more years of the strip, as far as no contract is missing.</summary>
    public IReadOnlyList<ContractRun> Bundles { get; } = [];

    /// <summary>The report of a curve. It is empty if no future is quoted.</summary>
    public static StripReport Of(CurveFit fit) => new(fit);

    /// <summary>The pack that starts with any quarterly contract; null unless all four are quoted.</summary>
    public ContractRun? PackFrom(FuturesContract first) =>
        _quarterlies.Any(one => one.Contract == first) ? Run(first.Code, first.Month, 1) : null;

    private ContractRun? Run(string name, DateOnly month, int years)
    {
        var run = Array.FindAll(_quarterlies, one => one.Contract.Month >= month && one.Contract.Month < month.AddYears(years));
        return run.Length == PackSize * years
            ? new(name, run[0].Contract, run[^1].Contract, run.Average(one => one.Price))
            : null;
    }
}
