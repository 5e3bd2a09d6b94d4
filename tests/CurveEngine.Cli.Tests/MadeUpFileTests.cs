using System.Globalization;

namespace CurveEngine.Cli.Tests;

/// <summary>What other tests check on publishers' files, on small made-up ones, so that a fresh clone checks it too.</summary>
public sealed class MadeUpFileTests
{
    private static readonly int[] Years = [1, 2, 3, 5, 7, 10, 20, 30];

    [Fact]
    public void A_fit_of_a_FedInvest_file_uses_its_notes_and_lists_every_other_row()
    {
        string[] lines =
        [
            "912797AA1,MARKET BASED BILL,0.0,05/16/2024,,98.7,98.6,98.65",
            "912828TP1,TIPS,0.01,01/15/2030,,95.0,94.9,94.95",
            .. Years.Select(years => $"91282CA{years:00},MARKET BASED NOTE,0.04,02/15/{2024 + years},,100.1,99.9,100.0"),
        ];
        using var file = new TempFile(string.Join('\n', lines));
        var fit = Run.Json("fit {} --settle 2024-02-15 --strict --at 2Y,10Y", file);
        Assert.Equal(("svensson", Years.Length), (fit.Text("method"), fit.Number("used")));
        fit.AssertColumn("points", "par_pct", [4, 4], 0.001);
        Assert.Equal(
            [("912797AA1", 1.0), ("912828TP1", 2.0)], fit.Rows("excluded").Select(row => (row.Text("id"), row.Number("line"))));
    }

    [Fact]
    public void A_CRSP_file_settles_on_its_own_date()
    {
        using var file = new TempFile(
            "tcusip,caldt,itype,tmatdt,tcouprt,tdnomprc\n"
            + string.Concat(Years.Select(years => $"N{years},2024-02-15,2,{2024 + years}-02-15,4,100\n")));
        var row = Run.Json("price {}", file).Row("instruments", "N10");
        Assert.Equal(("2024-02-15", 0), (row.Text("settle"), row.Number("accrued")));
        Run.Json("fit {} --at 5Y", file).AssertColumn("points", "par_pct", [4], 0.001);
    }

    /// <summary>The bond is the first example of 31 CFR 356, appendix B. The bill loses 7.61 % for 90 of 360 days.</summary>
    [Fact]
    public void Auction_results_are_priced_by_the_Treasurys_formula()
    {
        using var file = new TempFile(
            "Cusip;SecurityType;AuctionDate;IssueDate;MaturityDate;InterestRate;HighYield;HighDiscountRate\n"
            + "BOND;Bond;1990-05-10;1990-05-15;2020-05-15;8.75;8.84;\nBILL;Bill;1989-11-20;1989-11-24;1990-02-22;;;7.61\n");
        Run.Json("price {}", file).AssertColumn("instruments", "clean", [99.057893, 98.0975], 1e-9);
    }

    /// <summary>Both settle on a coupon date, so at 100 they yield their coupons.</summary>
    [Theory]
    [InlineData("uk-gilt", "GB0000000001", 4)]
    [InlineData("de-bund", "DE0000000001", 2.5)]
    public void European_closes_are_priced_in_the_market_that_is_named(string market, string id, double yieldPct)
    {
        using var file = new TempFile(
            "Gilt Name,Close of Business Date,ISIN,Type,Coupon,Maturity,Clean Price\n"
            + "UKT 4 08/30,20/08/2025,GB0000000001,Conventional,4,21/08/2030,100\n"
            + "DBR 2.5 08/30,20/08/2025,DE0000000001,Conventional,2.5,22/08/2030,100\n");
        var row = Assert.Single(Run.Json($"price {{}} --market {market} --strict", file).Rows("instruments"));
        Assert.Equal((id, 0), (row.Text("id"), row.Number("accrued")));
        Assert.Equal(yieldPct, row.Number("yield_pct"), 1e-9);
    }

    /// <summary>A 6 % note with whole half-years left has the factor 1, so its basis is its price less the future's.</summary>
    [Fact]
    public void A_basket_brings_its_own_date_and_futures_price()
    {
        using var file = new TempFile(
            "field,FVM5 Comdty\npx_last,107.5\n\n"
            + "ticker,last_update_dt,px_last,maturity,cpn\n91282CAA Govt,2025-02-26,108,2029-12-31,6\n");
        var basis = Run.Json("basis {} --contract FVM5", file);
        Assert.Equal(("2025-02-27", 107.5), (basis.Text("settle"), basis.Number("futures_price")));
        basis.AssertColumn("deliverables", "gross_basis_32nds", [16], 1e-9);
    }

    [Fact]
    public void A_strip_reprices_its_quotes_and_leaves_out_a_swap_that_its_futures_cover()
    {
        using var file = new TempFile(
            "id,type,maturity,rate,price\nD,deposit,1M,1,\nEDZ11,future,,,99\nEDH12,future,,,98.9\nEDM12,future,,,98.8\n"
            + "EDU12,future,,,98.7\nEDZ12,future,,,98.6\nS1,swap,1Y,1.2,\nS5,swap,5Y,2,\n");
        var fit = Run.Json("fit {} --market usd-libor --date 2011-12-13", file);
        fit.AssertColumn("instruments", "error_bp", new double[6]);
        Assert.Contains("overlaps the futures", fit.Row("excluded", "S1").Text("reason"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_SOFR_curve_gives_its_swap_quotes_back_and_no_par_rate_before_spot()
    {
        using var file = new TempFile("type,maturity,rate\nois,1Y,4.1\nois,10Y,3.7\n");
        var points = Run.Json("fit {} --market usd-sofr --date 2026-07-21 --at 2026-07-22,1Y,10Y", file).Rows("points");
        Assert.True(points[0].IsNull("par_pct"));
        Assert.Equal([4.1, 3.7], points[1..].Select(point => Math.Round(point.Number("par_pct"), 8)));
    }

    [Fact]
    public void Bonds_that_fit_no_curve_draw_a_warning()
    {
        using var file = new TempFile("coupon,maturity,yield\n" + string.Concat(
            Enumerable.Range(1, 20).Select(years => $"4,{2024 + years}-02-15,{4 + (years % 2)}\n")));
        Assert.Contains("look for callable", Run.Of("fit {} --date 2024-02-07", file).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_history_of_par_yields_is_built_through_years_that_lack_some_tenors()
    {
        using var file = new TempFile(
            "Date,1 Mo,6 Mo,2 Yr,10 Yr,30 Yr\n01/16/1990,,7.9,8,8.2,8.3\n01/15/2003,1.2,1.3,1.8,4.1,\n");
        Run.Json("fit {} --from 1990-01-01 --at 10Y", file).AssertColumn("points", "par_pct", [8.2, 4.1], 1e-8);
    }

    /// <summary>March 2025 has no holiday. On the 17th, 16 of its 31 days are known.</summary>
    [Theory]
    [InlineData("--date 2025-04-02", "final_price", 95.67)]
    [InlineData("--date 2025-03-17 --price 95.8", "rate_left_pct", ((31 * 4.2) - (16 * 4.33)) / 15)]
    public void Even_fixings_give_a_monthly_future_its_final_price_or_the_rate_left(string flags, string field, double expected)
    {
        var days = Enumerable.Range(0, 33).Select(Date("2025-02-28").AddDays)
            .Where(day => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday));
        using var file = new TempFile("date,rate\n" + string.Concat(days.Select(day => $"{day:O},4.33\n")));
        Assert.Equal(expected, Run.Json($"future SR1H25 --fixings {{}} {flags}", file).Number(field), 1e-9);
    }

    [Fact]
    public void Indian_bills_bonds_and_a_published_curve_open_in_their_own_layouts()
    {
        const string Day = "--market in-gsec --date 2025-06-26";
        using TempFile bills = new("tenor,rate\n91D,5.5\n"), inputs = new(
            "id,type,coupon,maturity,yield\nT,bill,,91D,5.5\nA,bond,7,2027-06-20,5.8\nB,bond,7,2030-04-18,6\n"
            + "C,bond,6.5,2035-05-05,6.3\n");
        Run.Json($"price {{}} {Day}", bills).AssertColumn("instruments", "clean", [100 / (1 + (0.055 * 91 / 365))], 1e-9);
        Assert.Equal("gsec-spline", Run.Json($"fit {{}} {Day}", inputs).Text("method"));

        var own = Run.Json($"gsec --inputs {{}} {Day}", inputs).Rows("curve").Take(40).Select(row => string.Create(
            CultureInfo.InvariantCulture,
            $"{row.Number("tenor")},{row.Number("par_semi") - 0.03},{row.Number("zero_semi") + 0.05}\n"));
        using var published =
            new TempFile($"Tenor (Year),YTM% p.a.(Semi-Annual),Zero Coupon% (Semi-Annual)\n{string.Concat(own)}");
        var distance = Run.Json($"gsec --inputs {{}} --published {{}} {Day}", inputs, published).GetProperty("published");
        Assert.Equal((3, 5), (Math.Round(distance.Number("par_rmse_bp"), 6), Math.Round(distance.Number("zero_rmse_bp"), 6)));
    }
}
