using CurveEngine.GSec;

namespace CurveEngine.Core.Tests.GSec;

/// <summary>Nodal points, the filter, quotes, and the choice of inputs.</summary>
public class SelectionTests
{
    private const string LastMonth = "2025-05-15";

    [Theory]
    [InlineData(50, 500, false, true)]
    [InlineData(49, 500, false, false)]
    [InlineData(50, 499.99, false, false)]
    [InlineData(100, 1000, true, true)]
    [InlineData(99, 1000, true, false)]
    [InlineData(100, 999.99, true, false)]
    public void A_bond_qualifies_over_both_venues_at_the_limit(int trades, double crore, bool isPre2016, bool qualifies)
    {
        var desk = new Treasury().With(s => s with { UsesPre2016Rules = isPre2016 }).On(LastMonth);
        foreach (var id in new[] { "A2033", "A2035" })
            desk.Trades(id, 7, trades - 1, crore - 1).Trades(id, 7, 1, 1, Venue.Reported);
        var day = desk.On(Treasury.Monday).Close();
        Assert.Equal(qualifies ? ("A2033", NodalClass.Full) : (null, null), day.Nodal(2033));
        Assert.Equal(("A2035", qualifies ? NodalClass.Full : NodalClass.Fallback), day.Nodal(2035));
    }

    [Fact]
    public void Before_2016_a_nodal_point_stays_on_less_than_it_needs_to_enter()
    {
        var desk = new Treasury().With(s => s with { UsesPre2016Rules = true }).On("2025-04-15").Trades("A2033", 7, 100, 1000);
        desk.On(LastMonth).Trades("A2033", 7, 50, 500).Trades("B2033", 7, 99, 5000).Close();
        Assert.Equal(("A2033", NodalClass.Full), desk.On(Treasury.Monday).Close().Nodal(2033));
    }

    [Fact]
    public void The_largest_product_wins_and_ties_go_to_the_current_point_and_then_the_latest_issue()
    {
        var desk = new Treasury().Has("A2030", issued: "2024-01-01").Has("B2030").Has("A2031").Has("B2031", issued: "2024-01-01");
        desk.On("2025-04-15").Trades("B2030", 7).On(LastMonth).Trades("A2033", 7, 100, 600).Trades("B2033", 7, 61, 1000)
            .Trades("C2033", 7, 49, 9000).Close();
        var day = desk.On(Treasury.Monday).Close();
        Assert.Equal(["B2030", "B2031", "B2033"], new[] { 2030, 2031, 2033 }.Select(year => day.Nodal(year).Id));
    }

    [Fact]
    public void A_users_list_overrides_and_only_plain_bonds_after_the_bill_are_eligible()
    {
        var desk = new Treasury("B2033").Has("O2030", SecurityType.Option).Has("A2025", maturity: "2025-12-15");
        var day =
            desk.On(LastMonth).Trades("A2033", 7, 60, 600).On(Treasury.Monday).Trades("O2030", 7).Trades("A2025", 7).Close();
        Assert.Equal(("B2033", null, null), (day.Nodal(2033).Id, day.Input(2030).Id, day.Input(2025).Id));

        // The bill of 2025-11-04 matures on 2026-02-03.
        desk = new Treasury().Has("B2026", maturity: "2026-02-03").Has("C2026", maturity: "2026-02-04").On("2025-11-03");
        Assert.Equal("C2026", desk.Trades("B2026", 7, 9, 90).Trades("C2026", 7, 5, 50).Close().Input(2026).Id);
    }

    [Fact]
    public void The_filters_limits_outlast_a_day_with_no_nodal_trade()
    {
        var desk = new Treasury().With(_ => new()).On(LastMonth)
            .Trades("A2026", 7, 4000, 50_000).Trades("A2028", 7, 600, 7000).Trades("A2040", 7, 80, 1000)
                .Trades("A2030", 7, 5, 50);
        foreach (var (month, trades, volume) in new[] { ("03", 0.9, 0.9), ("04", 0.03, 0.015), ("05", 0.04, 0.025) })
            desk.Filters.Add(new(Date($"2025-{month}-01"), new(Date($"2025-{month}-01"), trades, volume), null));
        var day = desk.On(Treasury.Monday).Trades("A2026", 7, 250, 2000).Trades("A2028", 7, 100, 3000).Trades("A2040", 7, 8, 60)
            .Trades("A2026", 7, 300, 9000, Venue.Reported).Trades("B2034", 7, 900, 9000).Close();
        Assert.Equal((0.02, 0.02), (day.Record.Ratios[^1].TradeRatio, day.Record.Ratios[^1].VolumeRatio));
        Assert.Equal((8, 60), (day.Record.Limits?.Trades, Math.Round(day.Record.Limits?.VolumeCrore ?? 0, 9)));
        Assert.Equal(PriceRule.NodalTrade, day.Of("A2040").Rule);

        var quiet = desk.On(Treasury.Tuesday).Close(isQuiet: true);
        Assert.Equal((day.Record.Limits, PriceSource.Proxy), (quiet.Record.Limits, quiet.Of("A2040").Source));
        quiet.AssertWarns("no trades on 2025-06-03");
    }

    [Theory]
    [InlineData(2, 20, 1, 7.1, true)]
    [InlineData(1, 20, 1, 7.2, true)]
    [InlineData(2, 19, 1, 7.2, true)]
    [InlineData(2, 19, 0.99, 7.2, false)]
    public void Reported_trades_count_only_when_the_order_book_falls_short(
        int trades, double crore, double reported, double pct, bool passes)
    {
        var day = new Treasury().Trades("B2033", 7.1, trades, crore).Trades("B2033", 7.2, 1, reported, Venue.Reported).Close();
        Assert.Equal((pct, passes), (day.Yield("B2033"), day.Of("B2033").Day.Passes));
    }

    [Theory]
    [InlineData(7.08, 7.048)]
    [InlineData(7.10, 7.051)]
    [InlineData(7.00, 7.036)]
    [InlineData(7.11, null)]
    [InlineData(6.99, null)]
    public void Tight_quotes_through_the_day_give_a_tradable_yield(double bidAt14, double? yieldPct)
    {
        var day = new Treasury("A2033").Quotes("A2033", 7.06, 7, 10, 10, 12).Quotes("A2033", bidAt14, 7, 20, 10, 14)
            .Quotes("A2033", 7.10, 7.02, 25, 25, 16).Close();
        Assert.Equal(yieldPct ?? 0, day.Of("A2033").Source == PriceSource.Mot ? day.Yield("A2033") : 0, 1e-9);
    }

    [Theory]
    [InlineData(false, 9.99, 30, false, new int[0], false)]
    [InlineData(false, 30, 9.99, false, new int[0], false)]
    [InlineData(false, 4, 6, true, new int[0], true)]
    [InlineData(false, 4, 5.99, true, new int[0], false)]
    [InlineData(false, 10, 10, false, new[] { 12, 16 }, false)]
    [InlineData(true, 5, 5, false, new[] { 12, 16 }, true)]
    [InlineData(true, 5, 4.99, false, new[] { 12, 16 }, false)]
    public void A_quote_needs_its_size_at_every_time(
        bool isIib, double bid, double offer, bool isTotal, int[] hours, bool isTradable)
    {
        var desk = new Treasury("A2033").Has("A2033", isIib ? SecurityType.Iib : SecurityType.Bond);
        var day = desk.With(s => s with { MotSize = isTotal ? MotSize.Total : default })
            .Quotes("A2033", 7.05, 7, bid, offer, hours).Close();
        Assert.Equal(isTradable, day.Of("A2033").Source == PriceSource.Mot);
    }

    [Theory]
    [InlineData(3, 25, true)]
    [InlineData(4, 25, false)]
    [InlineData(3, 25.01, false)]
    public void Another_bond_must_meet_the_filter_with_its_trades_and_its_thinnest_book(int trades, double crore, bool isInput)
    {
        var day = new Treasury().With(s => s with { FilterTrades = trades, FilterVolumeCrore = crore }).Trades("B2033", 7, 1, 5)
            .Quotes("B2033", 7.05, 7, 10, 10, 12).Quotes("B2033", 7.05, 7, 50, 50, 14, 16).Close();
        Assert.Equal(isInput ? ("B2033", PriceRule.DeepestMot) : (null, null), day.Input(2033));
    }

    [Theory]
    [InlineData(1, "A2030", "nodal-trade")]
    [InlineData(2, "C2030", "busiest-trade")]
    [InlineData(3, "A2030", "nodal-mot")]
    [InlineData(4, "E2030", "deepest-mot")]
    [InlineData(5, "A2030", "nodal-proxy")]
    public void A_tenor_takes_the_first_input_that_exists(int first, string id, string rule)
    {
        Action<Treasury>[] steps =
        [
            desk => desk.Trades("A2030", 7),
            desk => desk.Trades("B2030", 7, 3, 30).Trades("C2030", 7, 3, 33).Trades("D2030", 7, 2, 99),
            desk => desk.Quotes("A2030", 7.02, 7),
            desk => desk.Quotes("D2030", 7.02, 7).Quotes("E2030", 7.02, 7, 11),
            desk => desk.Closed("A2030", 7),
        ];
        var treasury = new Treasury("A2030");
        Array.ForEach(steps[(first - 1)..], step => step(treasury));
        Assert.Equal((id, Names.Parse<PriceRule>(rule, "rule")), treasury.Close().Input(2030));
    }

    [Theory]
    [InlineData(false, "B2033")]
    [InlineData(true, "A2033")]
    public void Outside_the_mandatory_tenors_the_busiest_bond_comes_first(bool isNodalFirst, string id) => Assert.Equal(
        id,
        new Treasury("A2033").With(s => s with { OtherTenors = isNodalFirst ? OtherTenors.NodalFirst : default })
            .Trades("A2033", 7).Trades("B2033", 7, 3).Close().Input(2033).Id);

    [Theory]
    [InlineData(45, 6.99, 5, 50, true)]
    [InlineData(44, 6.99, 5, 50, false)]
    [InlineData(45, 7.00, 5, 50, false)]
    [InlineData(45, 7.01, 6, 51, true)]
    [InlineData(45, 7.01, 6, 50, false)]
    [InlineData(45, 7.01, 5, 51, false)]
    public void A_new_issue_takes_over_by_a_lower_yield_or_more_trading(
        int earlier, double pct, int trades, double crore, bool takesOver)
    {
        var desk = new Treasury("A2033").Has("N2033", issued: Treasury.Monday).Trades("N2033", 7, earlier, 450);
        var day = desk.On(Treasury.Tuesday).Trades("A2033", 7, 5, 50).Trades("N2033", pct, trades, crore).Close();
        Assert.Equal(takesOver ? ("N2033", PriceRule.NewIssue) : ("A2033", PriceRule.NodalTrade), day.Input(2033));
        Assert.Equal(takesOver ? "N2033" : "A2033", desk.On("2025-06-30").Close().Nodal(2033).Id);
    }

    [Theory]
    [InlineData(50, "N2033")]
    [InlineData(49, null)]
    public void A_new_issue_alone_in_its_tenor_is_the_input_and_nodal_once_it_qualifies(int trades, string? nodal)
    {
        var day = new Treasury().Has("N2033", issued: Treasury.Monday).Trades("N2033", 7, trades, 500).Close();
        Assert.Equal(("N2033", nodal), (day.Input(2033).Id, day.Nodal(2033).Id));
    }

    [Theory]
    [InlineData(2045, true, true, true, 6.82)]
    [InlineData(2045, true, false, true, 6.83)]
    [InlineData(2045, false, true, true, 6.81)]
    [InlineData(2045, false, false, true, 6.82)]
    [InlineData(2054, true, true, true, 6.82)]
    [InlineData(2055, true, true, true, 6.83)]
    [InlineData(2055, true, true, false, 6.82)]
    [InlineData(2056, true, true, false, 6.83)]
    [InlineData(2065, true, true, true, 6.83)]
    public void A_proxy_yield_moves_with_its_neighbours(int year, bool wasBeforeObserved, bool wasAfterObserved, bool beforeTrades, double proxyPct)
    {
        var (before, own, after) = ($"A{year - 3}", $"A{year}", $"A{year + 3}");
        var desk = new Treasury(before, own, after).Closed(before, 6.8, wasBeforeObserved).Closed(own, 6.8)
            .Closed(after, 6.8, wasAfterObserved).Trades(after, 6.81);
        var day = (beforeTrades ? desk.Trades(before, 6.83) : desk.Quotes(before, 6.84, 6.82)).Close();
        Assert.Equal(proxyPct, day.Yield(own), 1e-9);
    }

    [Fact]
    public void Proxies_follow_each_other_from_short_to_long()
    {
        var day = new Treasury("A2040", "A2042", "A2044").Closed("A2040", 6.96).Closed("A2042", 7).Closed("A2044", 7.01).Close();
        Assert.Equal(7.05, day.Yield("A2044"), 1e-9);
        Assert.Contains("A2042 moved +4.00 bp", day.Of("A2044").Value.Evidence);
    }

    [Fact]
    public void Missing_history_and_a_nodal_point_with_no_input_are_named()
    {
        var desk = new Treasury("A2030").With(_ => new());
        var day = desk.Close();
        day.AssertWarns("any trade of 2025-05");
        day.AssertWarns("every trade passes");
        day.AssertWarns("mandatory tenor 5 (2030) has no input: its nodal point A2030");
        day.AssertWarns("illiquidity factors are 0");
        desk.On("2025-06-04").Close().AssertWarns("no valuation of 2025-06-03");
    }

    [Theory]
    [InlineData("cutoff91", "TB91 6.7")]
    [InlineData("shortest", "TB30 6.5")]
    [InlineData("all", "TB30 6.5, TB182 6.8")]
    public void The_bills_follow_their_setting(string choice, string bills)
    {
        var desk = new Treasury().With(s => s with { Bills = Names.Parse<BillChoice>(choice, "bills") });
        desk.Rates.AddRange(
        [
            new(Date(Treasury.Monday), RateKind.Traded, 182, 6.8), new(Date(Treasury.Monday), RateKind.Traded, 30, 6.5),
            new(Date(Treasury.Monday), RateKind.Cutoff, 91, 6.7), new(Date(Treasury.Tuesday), RateKind.Cutoff, 91, 6),
        ]);
        Assert.Equal(
            bills, string.Join(", ", desk.Close().Fit.Inputs.Where(one => one.IsBill).Select(one => $"{one.Id} {one.YieldPct}")));
    }

    [Fact]
    public void With_no_bill_or_under_three_inputs_there_is_no_valuation()
    {
        var desk = new Treasury().Trades("A2030", 7);
        Assert.Contains("there are 2: TB91, A2030", Assert.Throws<CalibrationException>(() => desk.Close(isQuiet: true)).Message);
        Assert.Equal(3, desk.Trades("A2035", 7).Close(isQuiet: true).Inputs.Count);
        desk.Rates.Clear();
        Assert.Contains("no 91-day cutoff", Assert.Throws<CalibrationException>(() => desk.Close()).Message);
    }

    [Fact]
    public void An_indicative_valuation_counts_what_has_happened_by_then()
    {
        var day = new Treasury("A2033").Quotes("A2033", 7.04, 7, 10, 10, 12).Quotes("A2033", 7.5, 7, 10, 10, 14)
            .Close(until: new(13, 59));
        Assert.Equal(7.02, day.Yield("A2033"), 1e-9);
    }
}
