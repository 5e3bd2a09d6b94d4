using System.Globalization;
using CurveEngine.BondFutures;
using CurveEngine.Bonds;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using static CurveEngine.Core.Tests.BondFutures.BasketExamples;

namespace CurveEngine.Core.Tests.BondFutures;

public class BasisReportTests
{
    private const double FuturesPrice = 107.40625;

    private static BasisReport FiveYear(double? futuresPrice = FuturesPrice, double? repoPct = 4.37) =>
        Report("ZFM25", "2025-02-27", FiveYearNotes, futuresPrice, repoPct);

    [Theory]
    [InlineData(0, 0.9135, -0.185922, -0.256570, 0.070648, 4.163891)]
    [InlineData(1, 0.9293, 0.124872, -0.109378, 0.234250, 3.702357)]
    [InlineData(2, 0.9307, 0.505753, -0.062236, 0.567989, 2.759825)]
    public void The_five_year_basis_matches_the_worked_example(
        int rank, double factor, double gross, double carry, double net, double impliedRepoPct)
    {
        var row = FiveYear().Deliverables[rank];
        Assert.Equal(factor, row.Bond.ConversionFactor);
        Near(gross, row.GrossBasis, 1e-6);
        Near(carry, row.Carry, 1e-6);
        Near(net, row.NetBasis, 1e-6);
        Near(impliedRepoPct, row.ImpliedRepoPct, 1e-6);
        Near(32 * gross, row.GrossBasis32nds, 32e-6);
        Near(32 * carry, row.Carry32nds, 32e-6);
        Near(32 * net, row.NetBasis32nds, 32e-6);
    }

    [Fact]
    public void The_five_year_invoice_and_hedge_match_the_worked_example()
    {
        var report = FiveYear();
        Assert.Equal(("2029-08-31", 99_346.93), (report.Cheapest?.Bond.Id, report.Cheapest?.Invoice));
        Near(41.05, report.FuturesDv01, 0.01);
        Near(121.8, report.ContractsToSell(5000), 0.1);
    }

    // The examples give factors alone; each coupon here is one that has that factor with 20 years left at 8 %.
    [Theory]
    [InlineData(94.0625, new[] { 94.25, 126, 142.125 }, new[] { 1.0820, 1.4245, 1.5938 }, new[] { -7.5256, -7.9920, -7.7918 }, 1)]
    [InlineData(
        114.8125, new[] { 162.625, 138.96875, 131.0625 }, new[] { 1.3987, 1.2870, 1.2730 },
        new[] { 2.0368, -8.7949, -15.0938 }, 2)]
    public void On_the_delivery_day_the_lowest_gross_basis_is_cheapest(
        double futuresPrice, double[] prices, double[] factors, double[] gross, int cheapest)
    {
        var annuity = (1 - Math.Pow(1.04, -40)) / 0.08;
        var bonds = factors.Select((factor, i) =>
            (Bond(8 + (100 * (factor - 1) / annuity), "2018-11-15") with { Id = $"{i}" }, prices[i]));
        var report = Report("ZBU98", "1998-09-30", [.. bonds], futuresPrice, 5);
        Assert.Equal($"{cheapest}", report.Cheapest?.Bond.Id);
        Assert.All(report.Deliverables.OrderBy(row => row.Bond.Id), (row, i) =>
        {
            Near(gross[i], row.GrossBasis, 1e-4);
            Near(0, row.Carry, 1e-12);
            Assert.Null(row.ImpliedRepoPct);
        });
    }

    [Fact]
    public void The_cheapest_bond_of_September_1998_matches_the_worked_example()
    {
        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
        var rows = File.ReadLines(TestFiles.Find("samples/bonds-1998-05-28.csv"))
            .Skip(1).Select(line => line.Split(',')).ToList();
        var quotes = rows.ToDictionary(row => row[3], row => new Quote(QuoteKind.Price, null, Number(row[4]), Number(row[5])));
        var report = Basket("ZBU98", "1998-05-29", rows.Select(row => Bond(Number(row[2]), row[3]))).Evaluate(quotes, 121.28125);
        Assert.Equal(26, report.Deliverables.Count);
        Assert.Equal(("2015-08-15", 1.2397), (report.Cheapest?.Bond.Id, report.Cheapest?.Bond.ConversionFactor));
        Near(5.6097, report.Cheapest?.ImpliedRepoPct, 1e-4);
    }

    [Fact]
    public void Net_basis_is_zero_at_the_implied_repo_for_any_delivery_day()
    {
        var random = new Random(5);
        for (var trial = 0; trial < 200; trial++)
        {
            var bond = Instrument.Bond("B", random.Next(80) / 8.0, Date("2041-01-01").AddDays(random.Next(3000)));
            var day = TradingDay.Traded(Date("2024-03-01").AddDays(random.Next(400)));
            var basket = new DeliveryBasket("ZBM25", [bond], Market.UsTreasury, day);
            var early = new DeliveryBasket("ZBM25", [bond], Market.UsTreasury, day, deliveryDate: Date("2025-06-02"));
            var quotes = Quotes([(bond, basket.Deliverables[0].ConversionFactor * random.Next(110, 120))]);
            var row = basket.Evaluate(quotes, 115).Deliverables[0];
            Near(0, basket.Evaluate(quotes, 115, row.ImpliedRepoPct).Deliverables[0].NetBasis, 1e-11);
            Near(0, early.Evaluate(quotes, 115, row.FirstDeliveryImpliedRepoPct).Deliverables[0].NetBasis, 1e-11);
        }
    }

    [Fact]
    public void A_coupon_on_the_delivery_day_goes_to_the_short()
    {
        var report = Report("ZNM25", "2025-06-20", [(Bond(4, "2032-06-30"), 100)], 112, 0);
        Near(2 * 10 / 181.0, report.Deliverables[0].Carry, 1e-12);
        Assert.Null(report.Deliverables[0].FirstDeliveryImpliedRepoPct);
    }

    [Fact]
    public void A_bond_that_is_not_yet_issued_is_carried_from_its_issue()
    {
        var report = Report("ZFM25", "2025-03-26", [(Bond(4, "2030-03-31") with { Dated = Date("2025-03-31") }, 100)], 108, 3.6);
        Near((2 * 94 / 183.0) - 0.94, report.Deliverables[0].Carry, 1e-12);
    }

    [Fact]
    public void Each_figure_needs_only_its_own_inputs()
    {
        var factorsAlone = FiveYear().Basket.Evaluate();
        Assert.Equal([0.9135, 0.9293, 0.9307], factorsAlone.Deliverables.Select(row => row.Bond.ConversionFactor));
        Assert.Equal((3, null, null), (factorsAlone.Unpriced.Count, factorsAlone.Cheapest, factorsAlone.FuturesDv01));
        Assert.Empty(factorsAlone.ShiftYields([0]));
        Assert.Null(FiveYear(null, null).Cheapest);

        var noRepo = FiveYear(repoPct: null);
        Near(4.163891, noRepo.Cheapest?.ImpliedRepoPct, 1e-6);
        Near(41.05, noRepo.FuturesDv01, 0.05);
        Near(FuturesPrice, noRepo.ShiftYields([0])[0].ConvertedForwards["2029-08-31"], 1e-10);
        Assert.Null(noRepo.Deliverables[0].NetBasis);
        Assert.Null(noRepo.ValueDeliveryOptions());

        var noFuture = FiveYear(futuresPrice: null);
        Near((97.9296875 + 0.256570) / 0.9135, noFuture.Cheapest?.ConvertedForward, 2e-6);
        Near(41.05, noFuture.FuturesDv01, 0.01);
        Assert.Null(noFuture.Deliverables[0].GrossBasis);
    }

    [Fact]
    public void A_missing_or_bad_price_is_listed_and_ranked_last()
    {
        var basket = FiveYear().Basket;
        (Quote? Quote, string Reason)[] cases =
        [
            (null, "no price"), (Quote.Price(double.NaN), "finite"), (Quote.Price(0), "positive"),
            (Quote.Price(1e300), "outside"), (new(QuoteKind.Price, null, 99, 98), "crossed"),
            (Quote.Rate(4), "not by rate"), (Quote.Yield(-500), "out of range"),
        ];
        foreach (var (quote, reason) in cases)
        {
            var quotes = Quotes(FiveYearNotes[1..]);
            if (quote is { } given)
                quotes["2029-08-31"] = given;
            var report = basket.Evaluate(quotes, FuturesPrice, 4.37);
            Assert.Contains(reason, Assert.Single(report.Unpriced).Reason);
            Assert.Equal(["2029-10-31", "2030-01-31", "2029-08-31"], report.Deliverables.Select(row => row.Bond.Id));
        }
    }

    [Fact]
    public void A_yield_or_one_side_of_a_quote_gives_the_price()
    {
        var basket = Basket("ZFM25", "2025-02-28", Bond(3.625, "2029-08-31"));
        Near(100, basket.Evaluate(new Dictionary<string, Quote> { ["2029-08-31"] = Quote.Yield(3.625) })
            .Deliverables[0].Clean, 1e-10);
        var twoSided = new Dictionary<string, Quote> { ["2029-08-31"] = new(QuoteKind.Price, null, 98, 99) };
        Assert.Equal(99, basket.Evaluate(twoSided, side: QuoteSide.Ask).Deliverables[0].Clean);
    }

    [Fact]
    public void A_tie_goes_to_the_earlier_maturity()
    {
        var report = Report("ZBM25", "2025-06-30", [(Bond(6, "2045-08-15"), 101), (Bond(6, "2042-08-15"), 101)], 100, 4);
        Assert.Equal(report.Deliverables[0].GrossBasis, report.Deliverables[1].GrossBasis);
        Assert.Equal("2042-08-15", report.Cheapest?.Bond.Id);
    }

    [Fact]
    public void Too_late_to_deliver_leaves_the_gross_basis_and_then_the_factors()
    {
        var lastDay = Report("ZFM25", "2025-07-07", FiveYearNotes, FuturesPrice, 4.37);
        Near(-0.185922, lastDay.Cheapest?.GrossBasis, 1e-6);
        Assert.Null(lastDay.Deliverables[0].Carry);
        Assert.Null(lastDay.ValueDeliveryOptions());
        Assert.Contains("after delivery", lastDay.Basket.Warnings[0]);

        var expired = Report("ZFM25", "2025-09-02", FiveYearNotes, FuturesPrice, 4.37);
        Assert.Equal((0.9135, null), (expired.Deliverables[0].Bond.ConversionFactor, expired.Cheapest));
        Assert.Contains("expired", expired.Unpriced[0].Reason);
    }

    [Theory]
    [InlineData(0, 4, "futures price")]
    [InlineData(double.NaN, 4, "futures price")]
    [InlineData(107_406.25, 4, "futures price")]
    [InlineData(107, 437, "repo rate")]
    [InlineData(107, double.NaN, "repo rate")]
    public void A_bad_futures_price_or_repo_rate_is_named(double futuresPrice, double repoPct, string field) =>
        Assert.StartsWith(field, Assert.Throws<InputException>(() => FiveYear(futuresPrice, repoPct)).Message);

    [Fact]
    public void Low_yields_favour_the_short_bond_and_high_yields_the_long_one()
    {
        var report = Report("ZBM25", "2025-03-14", LongBonds, 100, 4.3);
        var table = report.ShiftYields([-100, 0, 100]);
        Assert.Equal(["2041-02-15", "2044-11-15", "2049-08-15"], table.Select(shift => shift.Cheapest));
        foreach (var row in report.Deliverables)
        {
            var delivered = new SettledBond(row.Bond.Terms, Market.UsTreasury, Date("2025-06-30"));
            var yieldPct = delivered.Measure(Quote.Price(Assert.NotNull(row.Forward))).YieldPct;
            var expected = delivered.Measure(Quote.Yield(yieldPct + 1)).Clean / row.Bond.ConversionFactor;
            Assert.Equal(expected, table[2].ConvertedForwards[row.Bond.Id], 1e-9);
        }
    }

    [Fact]
    public void Futures_DV01_is_the_slope_of_the_converted_forward_on_the_contracts_face()
    {
        var report = Report("ZTM25", "2025-03-14", [(Bond(4.5, "2027-04-15"), 101)], 103.6, 4.3);
        var prices = report.ShiftYields([-0.5, 0.5]).Select(shift => shift.ConvertedForwards["2027-04-15"]).ToList();
        Near(2000 * (prices[0] - prices[1]), report.FuturesDv01, 1e-6);
    }
}
