using CurveEngine.Arbitrage;
using CurveEngine.Files;

namespace CurveEngine.Requests;

/// <summary>A market as read from a file. <paramref name="Matrix"/> is null for a quote table.</summary>
internal sealed record ArbitrageInput(QuotedMarket Market, IReadOnlyList<RejectedRow> Excluded, PayoffTable? Matrix)
{
    /// <summary>False where the columns are only named states, which have an order but no rates.</summary>
    public bool HasTimes { get; init; } = true;
}
