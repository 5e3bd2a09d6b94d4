using CurveEngine.Calibration;
using CurveEngine.Files;

namespace CurveEngine.Core.Tests.Fitting;

/// <summary>Seven bonds against six parameters, with every wild print let through.</summary>
public class RealDayTests
{
    [SkippableFact]
    public void Svensson_follows_a_day_of_trades_tick_by_tick()
    {
        var book = BondBook.Read("data/ticks/trace-2024-12-02-terms.csv", settle: "2024-12-03");
        var ids = book.Definition.Instruments.Select(terms => terms.Id).ToHashSet();
        var ticks = TickFile.Read(InputFile.Open(TestFiles.Shared("data/ticks/trace-2024-12-02.csv.gz"))).Entries
            .Select(entry => entry.Tick).OfType<TickRow>().Where(tick => ids.Contains(tick.Id));
        var (calibrator, quotes) = (book.Calibrator(), book.Quotes.ToDictionary());
        var (block, portfolio) = (calibrator.BlockOf(calibrator.Curves[0]), FitDeltaTests.Portfolio(calibrator));
        var (count, checks, behind) = (0, 0, 0);
        foreach (var tick in ticks)
        {
            calibrator.Tick(tick.Id, quotes[tick.Id] = tick.Quote);
            if (quotes.Count < ids.Count)
                continue;

            Assert.Null(block.Failure);
            Assert.True(double.IsFinite(portfolio.Evaluate()[0]));
            if (++count % 50 == 0 && !calibrator.SolveDeltas(portfolio, [1]))
                Assert.InRange(calibrator.Curves[0].Deltas.Sum(), -0.1, -0.02);
            if (count % 4000 == 0)
                (checks, behind) = (checks + 1, behind + (ShortfallBp(book with { Quotes = quotes }, calibrator) > 0.05 ? 1 : 0));
        }

        Assert.InRange(count, 360_000, 362_751);
        Assert.InRange(behind, 0, checks / 10);
        Assert.Equal(0, ShortfallBp(book with { Quotes = quotes }, calibrator), 0.001);
        FitDeltaTests.AssertDeltas(calibrator);
    }

    private static double ShortfallBp(BondBook book, CurveCalibrator warm) => warm.Published().RmseBp - book.Fit().RmseBp;
}
