using System.CommandLine;
using CurveEngine;
using CurveEngine.Benchmarks;
using CurveEngine.Benchmarks.Comparison;
using CurveEngine.Benchmarks.Work;

const string UsualBonds = "../shared/data/treasury/fedinvest-2024-02-07.csv";

var names = new Argument<string[]>("cases") { Description = "The cases to run; all of them by default" };
names.AcceptOnlyFromAmong([.. Case.All.Select(one => one.Name)]);
var bondFile = new Option<string>("--bonds")
{
    Description = $"A day's Treasury prices, or 'generated'. Default: {UsualBonds} if it is there, or else generated bonds",
    HelpName = "FILE",
};
var rounds = new Option<int>("--rounds") { Description = "How often each side is timed", DefaultValueFactory = _ => 7 };
var alone = new Option<bool>("--alone") { Description = "Run only Curve Engine, under BenchmarkDotNet, with allocations" };

var command = new RootCommand("Times Curve Engine and QuantLib on the same ticks, and checks that their results agree.")
{
    names, bondFile, rounds, alone,
};
command.SetAction(parsed =>
{
    try
    {
        var roundCount = (int)Require.Within(parsed.GetValue(rounds), 1, 1000, "--rounds");
        var cases = parsed.GetValue(names) is [_, ..] chosen ? chosen.Distinct().Select(Case.Named) : Case.All;
        var path = parsed.GetValue(bondFile) ?? (File.Exists(UsualBonds) ? UsualBonds : "generated");
        var bonds = path == "generated" ? BondMarket.Generate() : BondMarket.Read(path);
        var isSound = parsed.GetValue(alone)
            ? TickBenchmarks.Run(cases, bonds)
            : QuantLibComparison.Run(cases, bonds, roundCount);
        return isSound ? 0 : 1;
    }
    catch (Exception error) when (error is InputException or CalibrationException or QuantLibException)
    {
        Console.Error.WriteLine($"error: {error.Message}");
        return 2;
    }
});
var call = command.Parse(args);
var exitCode = call.Invoke();
return call.Errors.Count > 0 ? 2 : exitCode;
