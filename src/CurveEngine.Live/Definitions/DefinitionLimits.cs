using CurveEngine.Calibration;

namespace CurveEngine.Live;

/// <summary>Bounds on all that an engine holds, however many changes brought it. They lie well above real use.</summary>
internal static class DefinitionLimits
{
    public const int Instruments = 100_000;
    public const int Curves = 1_000;
    public const int InstrumentsPerCurve = 20_000;

    /// <summary>A bootstrap has an unknown for each instrument, and may solve for all of them at once.</summary>
    public const int InstrumentsPerBootstrap = 2_000;

    /// <summary>Their cold solve costs their cube, and every acknowledgement waits for it.</summary>
    public const int JointUnknowns = 500;

    /// <summary>The first version of the rules that has that limit.</summary>
    public const int JointUnknownsFromRules = 2;

    /// <summary>An instrument counts once for each curve that holds it.</summary>
    public const int InstrumentsInCurves = 500_000;
    public const int Portfolios = 1_000;
    public const int Positions = 2_000_000;

    /// <summary>It only counts, so a refusal comes before any costly work.</summary>
    public static void Check(Definitions all)
    {
        Require(all.Instruments.Count, Instruments, "instruments on the server");
        Require(all.Curves.Count, Curves, "curves on the server");
        Require(all.Curves.Sum(curve => curve.Instruments.Count), InstrumentsInCurves, "instruments in all curves");
        Require(all.Portfolios.Count, Portfolios, "portfolios on the server");
        Require(all.Portfolios.Sum(portfolio => portfolio.Positions.Count), Positions, "positions on the server");
        foreach (var curve in all.Curves.Where(curve => curve.Instruments.Count > InstrumentsPerBootstrap))
        {
            var most = curve.ChosenMethod == CurveMethod.Bootstrap ? InstrumentsPerBootstrap : InstrumentsPerCurve;
            Require(curve.Instruments.Count, most, $"instruments in curve '{curve.Name}'");
        }
    }

    /// <summary>Curves that an older version let in may stay and be redefined, so long as they do not grow.</summary>
    public static void CheckJointUnknowns(Catalog before, Catalog after)
    {
        if (after.Curves == before.Curves)
            return;
        static IEnumerable<CurveBlock> LargeBlocks(Catalog catalog) =>
            CurveGraph.Blocks([.. catalog.Curves.Select(curve => new CalibratedCurve(curve))])
                .Where(block => block.Curves.Length > 1 || block.Curves[0].Source.Terms.Length > JointUnknowns);
        foreach (var block in LargeBlocks(after).Where(block => block.Curves.Any(node => !before.Curves.Contains(node.Source))))
        {
            var (name, count) = (block.Curves[0].Name, block.JointUnknownsAtMost());
            if (count > JointUnknowns && !LargeBlocks(before).Any(
                old => old.Curves.Any(node => node.Name == name) && old.JointUnknownsAtMost() >= count))
                throw new InputException($"curve '{name}': {CurveBlock.TooManyJointUnknowns(count, JointUnknowns)}");
        }
    }

    public static void Require(int count, int most, string what)
    {
        if (count > most)
            throw new InputException($"{count} {what} are more than the limit of {most}");
    }
}
