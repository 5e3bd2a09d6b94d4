using CurveEngine.Bootstrapping;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Arbitrage.Tests;

public sealed class MarketLimitTests
{
    [Fact]
    public void Bonds_on_too_many_dates_are_refused_before_their_matrix_is_made()
    {
        var settle = new DateOnly(2025, 1, 16);
        var quotes = Enumerable.Range(1, 3_000).Select(k => (Instrument.Bond($"B{k}", 4, settle.AddDays(3 * k)), Quote.Yield(4)));
        var refusal = Assert.Throws<InputException>(() => QuotedMarket.FromBonds(quotes, Market.UsTreasury, settle));
        Assert.Matches("^3000 bonds on [0-9]+ payment dates are more than the limit", refusal.Message);
    }

    [Theory]
    [InlineData(5_001, 1)]
    [InlineData(1, 2_501)]
    public void A_given_matrix_has_the_same_limits(int bonds, int dates)
    {
        var payoffs = PayoffMatrix.Periodic([.. Enumerable.Repeat(Enumerable.Repeat(1.0, dates).ToArray(), bonds)], 0.01);
        var market = new QuotedMarket(payoffs, [.. Enumerable.Repeat(1.0, bonds)]);
        var refusal = Assert.Throws<InputException>(() => new ArbitrageAnalysis(market));
        Assert.Contains("more than the limit", refusal.Message, StringComparison.Ordinal);
    }
}
