using CurveEngine.Calibration;
using CurveEngine.Dates;
using CurveEngine.Instruments;
using MathNet.Numerics.Distributions;

namespace CurveEngine.Cli.Bench;

/// <summary>A bond, and the yield that its ticks wander about.</summary>
internal sealed record BenchBond(Instrument Terms, double YieldPct);

/// <summary>The bonds of the curve that is measured.</summary>
internal static class BenchBonds
{
    public const int GeneratedCount = 324;

    /// <summary>A default fit leaves out a bond with no more days left than this.</summary>
    private const int ShortDays = 90;
    private const double NoiseBp = 3;

    /// <summary>The Treasury's auctions: each term, how often it is sold, and how many of its issues are taken.</summary>
    private static readonly (int Years, int EveryMonths, int Issues)[] Calendar =
        [(2, 1, 19), (3, 1, 31), (5, 1, 55), (7, 1, 79), (10, 3, 37), (20, 3, 16), (30, 3, 87)];

    /// <summary>Issues of a calendar like the Treasury's, with yields a few bp off an inverted curve with a hump.</summary>
    public static BenchBond[] Generate(DateOnly settle)
    {
        var random = new Random(GeneratedCount);
        var lastMonth = new DateOnly(settle.Year, settle.Month, 15).AddMonths(-1);
        BenchBond Issue(int years, int everyMonths, int age)
        {
            // Quarterly issues are of February, May, August and November.
            var month = lastMonth.AddMonths(-((lastMonth.Month + 1) % everyMonths) - (age * everyMonths));
            DateOnly DayOf(DateOnly date) => years is 2 or 5 or 7 ? date.MonthEnd() : date;
            var terms = Instrument.Bond($"{years}Y-{age}", random.Next(4, 49) / 8.0, DayOf(month.AddYears(years))) with
            {
                Type = years > 10 ? InstrumentType.Bond : InstrumentType.Note,
                Dated = DayOf(month),
            };
            var yearsLeft = settle.YearsUntil(DayOf(month.AddYears(years)));
            return new(terms, SmoothYieldPct(yearsLeft) + (Normal.Sample(random, 0, NoiseBp) / 100));
        }

        return
        [
            .. from term in Calendar
               from age in Enumerable.Range(0, term.Issues)
               select Issue(term.Years, term.EveryMonths, age),
        ];
    }

    /// <summary>The bonds of a file that a default fit uses.</summary>
    public static BenchBond[] Of(DayQuotes file)
    {
        var rows = file.Rows.Where(row => row.Quote is not null).DistinctBy(row => row.Instrument.Id)
            .ToDictionary(row => row.Instrument.Id);
        var curve = new CurveDefinition(file.Table.Name, file.Market, [.. rows.Values.Select(row => row.Instrument)])
        {
            Method = CurveMethod.Svensson,
        };
        var fit = CurveFit.Of(curve, file.Day, rows.ToDictionary(row => row.Key, row => row.Value.Quote.GetValueOrDefault()));
        return
        [
            .. from used in fit.Instruments
               let terms = rows[used.Id].Instrument
               where terms.IsCouponBond || terms.Type == InstrumentType.Strip
               orderby used.Id
               select new BenchBond(terms, used.YieldPct),
        ];
    }

    /// <summary>Those that a server on another day can still use.</summary>
    public static BenchBond[] AliveOn(IEnumerable<BenchBond> bonds, DateOnly settle) =>
        [.. bonds.Where(bond => settle.DaysUntil(bond.Terms.RequireMaturity().From(settle)) > ShortDays)];

    private static double SmoothYieldPct(double years) =>
        4.35 + (1.1 * Math.Exp(-years)) - (0.9 * years / 4 * Math.Exp(-years / 4));
}
