using System.Globalization;
using System.IO.Compression;
using CurveEngine.Files;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using CurveEngine.Pricing;
using Xunit.Abstractions;

namespace CurveEngine.Cli.Tests;

public sealed class RealFeedTests(ITestOutputHelper output)
{
    [SkippableFact]
    public void The_guard_holds_back_a_real_days_wild_prints_and_few_others()
    {
        var (ticks, terms) = Trace();
        var held = Run.Json("replay {} --quotes {}", ticks, terms).Rows("held_back").Select(row => (int)row.Number("line"))
            .ToHashSet();
        var prints = OffsBp(ticks, terms).ToArray();
        var (wild, sound) =
            (prints.Where(print => print.OffBp > 10).ToArray(), prints.Where(print => print.OffBp <= 1).ToArray());
        var (wildHeld, soundHeld) =
            (wild.Count(print => held.Contains(print.Line)), sound.Count(print => held.Contains(print.Line)));
        output.WriteLine(
            $"held {wildHeld} of {wild.Length} over 10 bp off, {soundHeld} of {sound.Length} within 1 bp, {held.Count} in all");

        Assert.Equal(327, wild.Length);
        Assert.InRange(wildHeld, 0.99 * wild.Length, wild.Length);
        Assert.InRange(soundHeld, 0, 0.01 * sound.Length);
    }

    [SkippableFact]
    public void The_book_at_half_past_three_has_the_days_published_yields()
    {
        var (ticks, terms) = Trace();
        Run.Json("replay {} --quotes {} --until 15:30", ticks, terms)
            .AssertColumn("instruments", "yield_pct", [4.174, 4.119, 4.080, 4.130, 4.188, 4.457, 4.360], 0.01);
    }

    [SkippableFact]
    public void Nine_fresh_benchmarks_carry_yesterdays_page_to_todays_curve()
    {
        const string At = "--at 2Y,3Y,4Y,5Y,6Y,7Y,8Y,9Y,10Y,12Y,15Y,17Y,20Y,22Y,25Y,27Y,30Y";
        string[] nine =
        [
            "T-4.125-2025-01-31", "T-4.75-2025-07-31", "T-4.625-2026-06-30", "T-4.375-2027-07-15", "T-4.25-2029-06-30",
            "T-4.25-2031-06-30", "T-4.375-2034-05-15", "T-4.625-2044-05-15", "T-4.625-2054-05-15",
        ];
        var (before, after) =
            (
                TestFiles.Shared("data/treasury/newspaper-2024-07-22.txt"),
                TestFiles.Shared("data/treasury/newspaper-2024-07-23.txt"));
        using var ticks = new TempFile("time,id,price\n" + string.Concat(QuoteFile.Read(after).Rows
            .Where(row => nine.Contains(row.Instrument.Id))
            .Select(
                row => FormattableString.Invariant($"2024-07-23 15:00,{row.Instrument.Id},{row.Quote?.On(QuoteSide.Mid)}\n"))));
        var whole = Run.Json($"fit {{}} {At}", after).Rows("points");
        double WorstBp(string flags) => 100 * Run.Json($"replay {{}} --quotes {{}} {At} {flags}", ticks, before).Rows("points")
            .Zip(whole, (point, fitted) => Math.Abs(point.Number("zero_pct") - fitted.Number("zero_pct"))).Max();

        double[] worstBp = [WorstBp(""), WorstBp($"--ride-benchmarks {string.Join(',', nine)}"), WorstBp("--ride off")];
        output.WriteLine($"overnight, with benchmarks, and with no riding: {string.Join(", ", worstBp)} bp");
        Assert.All(worstBp[..2], errorBp => Assert.InRange(errorBp, 0, Math.Min(2.5, worstBp[2])));
    }

    private static (string Ticks, string Terms) Trace() =>
        (TestFiles.Shared("data/ticks/trace-2024-12-02.csv.gz"), TestFiles.Shared("data/ticks/trace-2024-12-02-terms.csv"));

    /// <summary>Each print's yield less the median of its bond's 101 prints around it.</summary>
    private static IEnumerable<(int Line, double OffBp)> OffsBp(string ticks, string terms)
    {
        var day = new PricingDay(Market.UsTreasury, TradingDay.Traded(Date("2024-12-02")));
        var bonds = QuoteFile.Read(terms).Rows.ToDictionary(row => row.Instrument.Id, row => day.Resolve(row.Instrument));
        using var text = new StreamReader(new GZipStream(File.OpenRead(ticks), CompressionMode.Decompress));
        var rows = text.ReadToEnd().TrimEnd().Split('\n').Select((line, index) => (Cells: line.Split(','), Line: index + 1));
        foreach (var bond in rows.Where(row => bonds.ContainsKey(row.Cells[1])).GroupBy(row => bonds[row.Cells[1]]))
        {
            var yieldsBp = bond.Select(row => Quote.Price(double.Parse(row.Cells[^1], CultureInfo.InvariantCulture)))
                .Select(quote => 10_000 * bond.Key.Read(quote, QuoteSide.Mid).Rate).ToArray();
            foreach (var (index, row) in bond.Index())
            {
                var around = yieldsBp[Math.Max(0, index - 50)..Math.Min(yieldsBp.Length, index + 51)];
                Array.Sort(around);
                yield return (row.Line, Math.Abs(yieldsBp[index] - around[around.Length / 2]));
            }
        }
    }
}
