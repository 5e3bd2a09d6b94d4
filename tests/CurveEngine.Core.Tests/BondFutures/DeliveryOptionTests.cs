using CurveEngine.BondFutures;
using CurveEngine.Instruments;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;
using static CurveEngine.Core.Tests.BondFutures.BasketExamples;

namespace CurveEngine.Core.Tests.BondFutures;

public class DeliveryOptionTests
{
    private const string Settle = "2025-03-14";
    private const double YearsToLastTrade = 97 / 365.0;
    private const double YearsAfterLastTrade = 12 / 365.0;

    private static readonly double[] Factors = [0.8750, 0.8442, 0.5262];

    [Theory]
    [InlineData(4.3, 100, new[] { 100.07099, 0.71918, 0.03082, 0.00544, 0, 99.31555 })]
    [InlineData(8.0, 100, new[] { 101.19237, 0.73529, 0.03144, 0.03494, 0.07492, 100.31578 })]
    [InlineData(8.0, 0, new[] { 101.19237, 0, 0, 0, 0.20197, 100.99040 })]
    public void The_options_match_the_worked_example(double repoPct, double volatilityBp, double[] expected)
    {
        var values = Value(LongBonds, repoPct, volatilityBp);
        double[] actual = [values.BasePrice, values.Quality, values.EndOfMonth, values.WildCard, values.Timing, values.FairPrice];
        Assert.Equal(expected, actual, (left, right) => Math.Abs(left - right) <= 1e-5);
        Near(100 - expected[^1], values.MarketLessFair, 1e-5);
    }

    [Fact]
    public void The_chances_of_being_cheapest_match_the_worked_example()
    {
        var chances = Value(LongBonds, 4.3).ChanceOfCheapest;
        Assert.All(LongBonds.Zip([0.363, 0.236, 0.401]), pair => Near(pair.Second, chances[pair.First.Terms.Id], 0.001));
    }

    // With a small shift prices are linear in it, and the right to swap two equal forwards is a normal at-the-money option.
    [Fact]
    public void Two_equally_cheap_bonds_give_the_closed_form_of_an_exchange_option()
    {
        var converted = Plain(LongBonds[0], "2025-06-30", 4.3).Forward / Factors[0];
        var longPrice = Brent.FindRoot(
            price => (Plain((LongBonds[2].Terms, price), "2025-06-30", 4.3).Forward / Factors[2]) - converted, 40, 60, 1e-10);
        (Instrument, double)[] pair = [LongBonds[0], (LongBonds[2].Terms, longPrice)];
        var spread = (Plain(pair[1], "2025-06-30", 4.3).DollarDuration / Factors[2])
            - (Plain(pair[0], "2025-06-30", 4.3).DollarDuration / Factors[0]);

        var expected = spread * 0.0005 * Math.Sqrt(YearsToLastTrade / (2 * Math.PI));
        Assert.Equal(expected, Value(pair, 4.3, volatilityBp: 5).Quality, 0.002 * expected);
    }

    [Theory]
    [InlineData(4.3, 100)]
    [InlineData(8.0, 160)]
    public void Quality_and_end_of_month_match_a_simulation(double repoPct, double volatilityBp)
    {
        var (random, sigma) = (new Random(1), volatilityBp / 10_000);
        var trading = Draws(random, 1000, sigma * Math.Sqrt(YearsToLastTrade));
        var afterTrading = Draws(random, 300, sigma * Math.Sqrt(YearsAfterLastTrade));
        var bonds = LongBonds.Select(bond => Plain(bond, "2025-06-30", repoPct)).ToArray();
        var paths = Array.ConvertAll(
            bonds, bond => Array.ConvertAll(trading, x => Array.ConvertAll(afterTrading, e => bond.Shifted(x + e))));
        var drifts = bonds.Select((bond, i) => paths[i].Average(prices => prices.Average()) - bond.Forward).ToArray();

        var (noSwitch, withSwitch) = (0.0, 0.0);
        for (var x = 0; x < trading.Length; x++)
        {
            double Cost(int bond, int e, double price) => paths[bond][x][e] - drifts[bond] - (Factors[bond] * price);
            double MeanCost(double price) => Enumerable.Range(0, afterTrading.Length)
                .Average(e => Math.Min(Cost(0, e, price), Math.Min(Cost(1, e, price), Cost(2, e, price))));
            noSwitch += Enumerable.Range(0, 3).Min(i => (paths[i][x].Average() - drifts[i]) / Factors[i]) / trading.Length;
            withSwitch += Brent.FindRoot(MeanCost, 30, 300, 1e-7) / trading.Length;
        }

        var values = Value(LongBonds, repoPct, volatilityBp);
        var basePrice = bonds.Select((bond, i) => bond.Forward / Factors[i]).Min();
        Assert.Equal(basePrice - noSwitch, values.Quality, 0.01 * values.Quality);
        Assert.Equal(noSwitch - withSwitch, values.EndOfMonth, 0.02 * values.EndOfMonth);
    }

    // The short gives notice on an evening when the tail's gain beats the carry and the later evenings given up.
    [Theory]
    [InlineData(4.0)]
    [InlineData(8.0)]
    public void The_wild_card_matches_a_simulation_of_each_evening(double repoPct)
    {
        string[] deliveries = ["20", "18", "17", "16", "13", "12", "11", "10", "09", "06", "05", "04", "03", "02"];
        var last = Plain(LongBonds[2], "2025-06-30", repoPct);
        var shifts = Draws(new Random(2), 20_000, 0.01 * Math.Sqrt(0.1 / 252));
        var gains = shifts.Select(shift => ((1 / Factors[2]) - 1) * last.DollarDuration * shift).ToArray();
        var expected = 0.0;
        foreach (var day in deliveries)
        {
            var carryLost = Math.Max(0, Plain(LongBonds[2], $"2025-06-{day}", repoPct).Forward - last.Forward);
            var later = expected;
            expected = later + gains.Average(gain => Math.Max(0, gain - carryLost - (Factors[2] * later)));
        }

        Assert.Equal(expected, Value(LongBonds[2..], repoPct).WildCard, 0.002 * expected);
    }

    [Fact]
    public void The_last_evening_with_negative_carry_is_an_at_the_money_option()
    {
        var duration = Plain(LongBonds[0], "2025-06-30", 8, settle: "2025-06-18").DollarDuration;
        var expected = ((1 / Factors[0]) - 1) * duration * 0.01 * Math.Sqrt(0.1 / 252 / (2 * Math.PI));
        Assert.Equal(expected, Value(LongBonds[..1], 8, settle: "2025-06-18").WildCard, 1e-8);
    }

    [Fact]
    public void The_wild_card_needs_a_tail_an_evening_and_a_day_of_trading()
    {
        Assert.Equal(0, Value([(Bond(6, "2045-08-15"), 110)], 8).WildCard);
        var quietEvenings = new DeliveryOptionModel { WildCardShare = 0 };
        Assert.Equal(0, Report("ZBM25", Settle, LongBonds, 100, 8).ValueDeliveryOptions(quietEvenings)?.WildCard);
        Assert.Equal(0, Value(LongBonds, 8, settle: "2025-06-20").WildCard);
    }

    [Fact]
    public void With_negative_carry_the_fair_price_is_a_simulated_early_delivery()
    {
        var shifts = Draws(new Random(3), 20_000, 0.01 * Math.Sqrt(81 / 365.0));
        var converted = LongBonds.Select((terms, i) =>
        {
            var bond = Plain(terms, "2025-06-02", 9);
            var drift = shifts.Average(bond.Shifted) - bond.Forward;
            return shifts.Select(shift => (bond.Shifted(shift) - drift) / Factors[i]).ToArray();
        }).ToArray();

        var values = Value(LongBonds, 9);
        Assert.True(values.Timing > 0.1);
        Assert.Equal(shifts.Select((_, path) => converted.Min(prices => prices[path])).Average(), values.FairPrice, 0.001);
    }

    [Theory]
    [InlineData(Settle, "2025-06-02", 8)]
    [InlineData(Settle, "2025-06-02", 2)]
    [InlineData("2025-06-11", "2025-06-12", 8)]
    [InlineData("2025-06-30", "2025-06-30", 8)]
    public void With_no_volatility_timing_is_the_negative_carry_avoided(string settle, string firstPossible, double repoPct)
    {
        double Converted(string delivery) => Plain(LongBonds[0], delivery, repoPct, settle).Forward / Factors[0];
        var values = Value(LongBonds[..1], repoPct, volatilityBp: 0, settle);
        Assert.Equal(Math.Max(0, Converted("2025-06-30") - Converted(firstPossible)), values.Timing, 1e-10);
    }

    [Fact]
    public void One_bond_or_no_volatility_leaves_nothing_to_switch()
    {
        Assert.All([Value(LongBonds[..1], 4.3), Value(LongBonds, 4.3, volatilityBp: 0)], values =>
            Assert.Equal((0, 0), (values.Quality, values.EndOfMonth)));
    }

    [Fact]
    public void No_option_is_negative_and_the_chances_add_up_on_any_day()
    {
        var random = new Random(4);
        for (var trial = 0; trial < 60; trial++)
        {
            var bonds = Array.ConvertAll(LongBonds, bond => (bond.Terms, bond.Price + (4 * random.NextDouble()) - 2));
            var settle = $"{Date("2025-06-30").AddDays(-2 * trial):O}";
            var values = Value(bonds, random.Next(-1, 10), random.Next(300), settle);
            Assert.All([values.Quality, values.EndOfMonth, values.WildCard, values.Timing], value => Assert.InRange(value, 0, 5));
            Assert.Equal(1, values.ChanceOfCheapest.Values.Sum(), 1e-12);
        }
    }

    [Fact]
    public void Interpolated_prices_differ_between_shifts_as_exact_ones_do()
    {
        var bond = ForwardBond.AllOf(Report("ZBM25", Settle, LongBonds, 100, 4.3), Date("2025-06-30"), 4.3)[2];
        var (first, second) = (new ShiftGrid(0.01, YearsToLastTrade), new ShiftGrid(0.01, YearsAfterLastTrade));
        var (prices, exact) = (new ShiftedPrices(bond, first, second), Plain(LongBonds[2], "2025-06-30", 4.3));
        var offset = prices.Given(50)[50] - exact.Forward;
        Assert.All(first.Shifts, (x, i) =>
            Assert.All(second.Shifts, (e, k) => Assert.Equal(exact.Shifted(x + e) + offset, prices.Given(i)[k], 1e-8)));
    }

    [Fact]
    public void A_bad_model_is_refused_and_a_valuation_can_be_cancelled()
    {
        var report = Report("ZBM25", Settle, LongBonds, 100, 4.3);
        DeliveryOptionModel[] models =
        [
            new() { VolatilityBp = -1 }, new() { VolatilityBp = double.NaN }, new() { VolatilityBp = 900 },
            new() { WildCardShare = 2 },
        ];
        Assert.All(models, model => Assert.Throws<InputException>(() => report.ValueDeliveryOptions(model)));
        Assert.Throws<OperationCanceledException>(() => report.ValueDeliveryOptions(cancellationToken: new(canceled: true)));
    }

    private static DeliveryOptionValues Value(
        (Instrument, double)[] bonds, double repoPct, double volatilityBp = 100, string settle = Settle) =>
        Assert.IsType<DeliveryOptionValues>(
            Report("ZBM25", settle, bonds, 100, repoPct).ValueDeliveryOptions(new() { VolatilityBp = volatilityBp }));

    private static PlainBond Plain(
        (Instrument Terms, double Price) bond, string delivery, double repoPct, string settle = Settle) =>
        new(bond.Terms.CouponPct ?? 0, Date(bond.Terms.Id), bond.Price, Date(settle), Date(delivery), repoPct);

    // One draw from each of that many equally likely slices of a normal distribution.
    private static double[] Draws(Random random, int count, double deviation) =>
        [.. Enumerable.Range(0, count).Select(slice => Normal.InvCDF(0, deviation, (slice + random.NextDouble()) / count))];
}
