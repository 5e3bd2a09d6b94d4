using CurveEngine.Core.Tests.Bootstrapping;
using CurveEngine.MoneyMarket;

namespace CurveEngine.Core.Tests.MoneyMarket;

public class StripReportTests
{
    [Fact]
    public void A_strip_locks_in_a_simple_and_a_semiannual_rate()
    {
        var curve = QuoteSet.Strip1998.Fit().Curve;
        var year = StripRate.Of(curve, Date("1998-06-17"), Date("1999-06-16"));
        Assert.Equal(5.858307, year.SimplePct, 1e-6);
        Assert.Equal(5.854459, year.SemiannualPct, 1e-6);
        Assert.Equal(5.855882, StripRate.Of(curve, curve.Date, Date("1999-06-01")).SimplePct, 1e-6);
    }

    [Fact]
    public void Packs_and_bundles_skip_the_serials()
    {
        var report = StripReport.Of(QuoteSet.Strip1998.Fit());
        Assert.Equal(["EDN98", "EDQ98", "EDV98"], report.Contracts.Where(one => !one.IsUsed).Select(one => one.Id));
        Assert.Equal((8, 7), (report.Packs.Count, report.Bundles.Count));
        Assert.Equal(("red", "EDM99", "EDH00"), (report.Packs[1].Name, report.Packs[1].First.Code, report.Packs[1].Last.Code));
        Assert.Equal((94.31 + 94.29 + 94.22 + 94.25) / 4, report.Packs[0].Price, 1e-12);
        Assert.Equal((94.2675 + 94.15) / 2, report.Bundles[0].Price, 1e-12);
        Assert.Equal(94.2425, report.PackFrom(FuturesContract.Of("EDU98", Date("1998-05-28")))?.Price ?? 0, 1e-12);
    }

    [Fact]
    public void A_missing_contract_is_named_and_breaks_its_pack()
    {
        var fit = MadeUpMarkets.Strip.Without("ED#10").ExactFit();
        var report = StripReport.Of(fit);
        Assert.Contains(new("EDH24", "missing from the strip"), fit.Excluded);
        Assert.DoesNotContain("green", report.Packs.Select(pack => pack.Name));
        Assert.Equal((9, "2Y"), (report.Packs.Count, Assert.Single(report.Bundles).Name));
    }
}
