using CurveEngine.Benchmarks.Peers;
using MathNet.Numerics.Statistics;
using static CurveEngine.Benchmarks.Comparison.MarkdownTable;

namespace CurveEngine.Benchmarks.Comparison;

/// <summary>Runs cases against the peers, and prints their table.</summary>
internal static class PeerComparison
{
    /// <summary>Returns whether every peer agrees with us in every case. A missed speed target is only printed.</summary>
    public static bool Run(IEnumerable<PeerCase> cases, Peer[] peers, Work.BondMarket bonds, int roundCount)
    {
        var table = new MarkdownTable(
            ("Case", 16), ("Peer", 8), ("Ours", 8), ("Theirs", 8), ("Ratio (range)", 26), ("Target", 13), ("Largest gap", 15),
            ("Tolerance", 9), ("Fit errors, bp", 14));
        var allAgree = true;
        foreach (var one in cases)
        {
            var (work, able) = (one.Create(bonds), peers.Where(peer => one.SuitsQLNet || peer != QLNetRun.Peer).ToArray());
            if (able.Length == 0)
                continue;

            var contest = new Contest(work, roundCount);
            foreach (var peer in able)
            {
                var outcome = contest.Against(peer);
                string[] timing = outcome.Agrees
                    ? Timing(outcome.Rounds, peer == QLNetRun.Peer ? null : one.MinRatio)
                    : ["", "", $"limit {work.Agreement.Limit:0e+0}", "DISAGREE"];
                var (gap, tolerance) = ($"{outcome.Gap:0.0e+0} {work.Agreement.Unit}", $"{outcome.Tolerance:0e+0}");
                var fitErrors = work.FitErrorBp is { } ours ? $"{ours:F3}, {outcome.PeerFitErrorBp:F3}" : "";
                table.Add([one.Name, peer.Name, .. timing, gap, tolerance, fitErrors]);
                allAgree &= outcome.Agrees;
            }
        }

        return allAgree;
    }

    private static string[] Timing(IReadOnlyList<Round> rounds, double? leastRatio)
    {
        double[] ratios = [.. rounds.Select(round => round.Theirs / round.Ours)];
        return
        [
            Duration(rounds.Select(round => round.Ours)),
            Duration(rounds.Select(round => round.Theirs)),
            Ratio(ratios),
            leastRatio is { } least ? $"≥ {least:N0}× {Verdict(ratios.Median() >= least)}" : "",
        ];
    }
}
