using CurveEngine.BondFutures;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using static CurveEngine.Core.Tests.BondFutures.BasketExamples;

namespace CurveEngine.Core.Tests.BondFutures;

public class DeliveryBasketTests
{
    private static readonly Instrument FiveYear = Bond(4, "2029-10-31") with { Id = "5Y", Dated = Date("2024-10-31") };

    private static IEnumerable<string> Ids(DeliveryBasket basket) => basket.Deliverables.Select(bond => bond.Id);

    [Theory]
    [InlineData("ZTM25", "2027-03-01", "2027-06-30")]
    [InlineData("Z3NM25", "2028-03-01", "2028-06-30")]
    [InlineData("ZNM25", "2031-12-01", "2033-05-31")]
    [InlineData("TNM25", "2034-11-01", "2035-06-01")]
    [InlineData("TWEM25", "2044-08-01", "2045-04-30")]
    [InlineData("ZBM25", "2040-06-01", "2050-05-31")]
    public void Life_limits_hold_to_the_day(string code, string earliest, string latest)
    {
        DateOnly[] maturities = [Date(earliest).AddDays(-1), Date(earliest), Date(latest), Date(latest).AddDays(1)];
        var basket = Basket(code, "2025-03-14", maturities.Select(date => Bond(4, $"{date:O}")));
        Assert.Equal([earliest, latest], Ids(basket));
        Assert.Equal(["too short", "too long"], basket.Excluded.Select(bond => bond.Reason.Split(':')[0]));
    }

    [Fact]
    public void Contracts_of_1998_have_the_limits_of_their_time()
    {
        Assert.Single(Basket("ZBU98", "1998-05-29", Bond(6.125, "2027-11-15")).Deliverables);
        Assert.Single(Basket("ZNU98", "1998-05-29", Bond(5.625, "2008-05-15")).Deliverables);

        string[] maturities = ["2002-08-31", "2002-12-31", "2003-01-31", "2003-02-28", "2003-03-31", "2003-04-30"];
        var basket = Basket("ZFM98", "1998-05-29", maturities.Reverse().Select(date => Bond(5.5, date)));
        Assert.Equal(maturities[2..], Ids(basket));
        Assert.StartsWith("too short", basket.Excluded[0].Reason);
        Assert.Equal(new("2002-12-31", "not among the 4 newest notes"), basket.Excluded[1]);
    }

    [Fact]
    public void Everything_left_out_has_its_reason()
    {
        (Instrument Terms, string Reason)[] cases =
        [
            (FiveYear with { Dated = Date("2022-10-31") }, "original term, from 2022-10-31 to 2029-10-31, is over 5y3m"),
            (Bond(4, "2031-10-31"), "original term is over 5y3m"),
            (FiveYear with { IsInflationLinked = true }, "inflation-linked"),
            (FiveYear with { Type = InstrumentType.Frn }, "type frn"),
            (FiveYear with { Type = InstrumentType.Strip, CouponPct = null }, "type strip"),
            (new("ZFM5", InstrumentType.Future), "type future"),
            (FiveYear with { IsCallable = true }, "call_date is missing"),
            (FiveYear with { CallDate = Date("2029-09-15") }, "not a coupon date"),
            (FiveYear with { Frequency = 1 }, "frequency 1"),
            (FiveYear with { CouponPct = null }, "coupon is missing"),
            (FiveYear with { CouponPct = double.NaN }, "coupon NaN"),
            (FiveYear with { Maturity = null }, "maturity is missing"),
            (Bond(4, "2030-07-31") with { Dated = Date("2025-07-31") }, "after delivery"),
        ];
        foreach (var (terms, reason) in cases)
        {
            var basket = Basket("ZFM5", "2025-02-27", FiveYear, terms with { Id = "other" });
            Assert.Equal(["5Y"], Ids(basket));
            Assert.Contains(reason, Assert.Single(basket.Excluded).Reason);
        }

        Assert.Contains("repeats", Assert.Single(Basket("ZFM5", "2025-02-27", FiveYear, FiveYear).Excluded).Reason);
    }

    [Fact]
    public void Type_bond_counts_against_a_note_contract_only_where_notes_are_marked_as_such()
    {
        var (note, oldBond) = (Bond(4, "2029-10-31"), Bond(6.125, "2029-08-15"));
        Assert.Equal(2, Basket("ZFM5", "2025-02-27", note, oldBond).Deliverables.Count);

        var typed = Basket("ZFM5", "2025-02-27", note with { Type = InstrumentType.Note }, oldBond, FiveYear);
        Assert.Equal([note.Id, FiveYear.Id], Ids(typed));
        Assert.Contains("only notes", Assert.Single(typed.Excluded).Reason);

        var longNote = Bond(4, "2044-11-15") with { Type = InstrumentType.Note };
        Assert.Contains("only bonds", Basket("ZBM5", "2025-02-27", Bond(4, "2045-02-15"), longNote).Excluded[0].Reason);
    }

    [Fact]
    public void An_original_term_that_cannot_be_checked_is_a_warning()
    {
        Assert.Empty(Basket("ZFM5", "2025-02-27", FiveYear).Warnings);
        Assert.Empty(Basket("ZBM5", "2025-02-27", Bond(4, "2045-02-15")).Warnings);
        Assert.StartsWith("1 of the 2", Assert.Single(Basket("ZFM5", "2025-02-27", FiveYear, Bond(4, "2029-11-30")).Warnings));
    }

    [Fact]
    public void A_basket_taken_as_given_skips_the_limits_but_not_the_kind()
    {
        Instrument[] bonds =
        [
            Bond(4, "2030-02-28") with { Dated = Date("2023-02-28") },
            FiveYear with { IsInflationLinked = true },
            Bond(4, "2025-06-30"),
        ];
        var basket = new DeliveryBasket("ZFM5", bonds, Market.UsTreasury, TradingDay.Traded(Date("2025-03-13")), asGiven: true);
        Assert.Equal(["2030-02-28"], Ids(basket));
        Assert.Equal(2, basket.Excluded.Count);
    }

    [Fact]
    public void A_callable_bond_counts_to_its_first_call()
    {
        var callable = Bond(12.5, "2023-09-01") with { CallDate = Date("2018-09-01") };
        var basket = Basket("ZBU98", "1998-05-29", callable, Bond(12, "2014-11-15") with { CallDate = Date("2009-11-15") });
        var bond = Assert.Single(basket.Deliverables);
        Assert.Equal(1.4453, bond.ConversionFactor);
        Assert.Equal(new(Date("2018-09-01"), 106.25), bond.Delivered.CashFlows[^1]);
        Assert.StartsWith("too short: is callable on 2009-11-15", basket.Excluded[0].Reason);
    }

    [Fact]
    public void An_empty_basket_is_an_error_that_says_why()
    {
        Assert.Contains("ZBM25 among 0", Assert.Throws<InputException>(() => Basket("USM5", "2025-02-27")).Message);
        Assert.Contains("5Y: too short", Assert.Throws<InputException>(() => Basket("USM5", "2025-02-27", FiveYear)).Message);
    }

    [Fact]
    public void A_deliverable_gives_what_the_long_receives()
    {
        var delivered = Basket("ZFM5", "2025-02-27", FiveYear).Deliverables[0].Delivered;
        Assert.Equal(Date("2025-07-03"), delivered.Settle);
        Assert.Equal(2 * 64 / 184.0, delivered.Accrued, 1e-12);
        Assert.Equal((9, new CashFlow(Date("2025-10-31"), 2)), (delivered.CashFlows.Count, delivered.CashFlows[0]));
    }

    [Theory]
    [InlineData("2025-05-30")]
    [InlineData("2025-06-19")]
    [InlineData("2025-07-07")]
    public void A_chosen_delivery_day_must_be_one(string date)
    {
        var day = TradingDay.Traded(Date("2025-03-13"));
        var error = Assert.Throws<InputException>(
            () => new DeliveryBasket("ZFM5", [FiveYear], Market.UsTreasury, day, deliveryDate: Date(date)));
        Assert.Contains(date, error.Message);
    }
}
