namespace CurveEngine.Cli.Bench;

/// <summary>The tables of a run. A figure is the median over the rounds, and a ratio is the engine's over the floor's.</summary>
internal static class BenchReport
{
    private static readonly (string Prefix, Func<Outcome, IReadOnlyList<Round>> Rounds)[] Sides =
        [("", outcome => outcome.Engine), ("floor_", outcome => outcome.Floor)];

    public static Report AddTables(this Report report, IReadOnlyList<Outcome> outcomes)
    {
        var of = outcomes.ToLookup(outcome => outcome.Case.Measure);
        var throughput = ReportTable.Of(of[Measure.Throughput]).Column("batch_ticks", outcome => outcome.Case.BatchTicks);
        (string Name, ReportTable Table)[] tables =
        [
            ("runs", Runs(of[Measure.Latency])),
            ("tails", Tails(of[Measure.Latency])),
            ("stages", Stages(of[Measure.Latency])),
            ("throughput", throughput.WithRates("ticks_per_second", round => round.TicksPerSecond)),
            ("fan_out", Cases(of[Measure.FanOut]).WithRates("updates_per_second", round => round.UpdatesPerSecond)),
            ("each_round", EachRound(outcomes)),
        ];

        // CSV prints the first, which should be of something that was measured.
        foreach (var (name, table) in tables.OrderBy(one => one.Table.RowCount == 0))
            report.Add(name, table);
        return report;
    }

    private static ReportTable<Outcome> Cases(IEnumerable<Outcome> outcomes) => ReportTable.Of(outcomes)
        .Column("rate", outcome => outcome.Case.Rate)
        .Column("subscribers", outcome => outcome.Case.Subscribers);

    private static ReportTable<Outcome> Runs(IEnumerable<Outcome> outcomes)
    {
        var table = Cases(outcomes);
        foreach (var (name, _, us) in Percentiles.Ranks)
        {
            double Figure(Round round) => us(round.Latencies[Stage.Total]);
            var isDetail = name is not ("p50" or "p99");
            foreach (var (prefix, rounds) in Sides)
                table.Add($"{prefix}{name}_us", outcome => Spread.Of(rounds(outcome), Figure).Median, "N0", isDetail);
            table.Add($"{name}_ratio", outcome => Ratio(outcome, Figure), "F2", isDetail);
        }

        foreach (var (prefix, rounds) in Sides)
        {
            table.Detail($"{prefix}updates_per_second", row => Spread.Of(rounds(row), one => one.UpdatesPerSecond).Median, "N0")
                .Detail($"{prefix}ticks_per_message", row => Spread.Of(rounds(row), one => one.TicksPerMessage).Median, "F2");
        }

        return table;
    }

    /// <summary>Each percentile of the total, with its spread.</summary>
    private static ReportTable Tails(IEnumerable<Outcome> outcomes)
    {
        var table = ReportTable.Of(from outcome in outcomes from rank in Percentiles.Ranks select (Outcome: outcome, Rank: rank))
            .Column("rate", row => row.Outcome.Case.Rate)
            .Column("subscribers", row => row.Outcome.Case.Subscribers)
            .Column("percentile", row => row.Rank.Label);
        foreach (var (prefix, rounds) in Sides)
        {
            Spread Of((Outcome Outcome, Percentiles.Rank Rank) row) =>
                Spread.Of(rounds(row.Outcome), round => row.Rank.Us(round.Latencies[Stage.Total]));
            table.Column($"{prefix}median_us", row => Of(row).Median, "N0")
                .Column($"{prefix}low_us", row => Of(row).Low, "N0")
                .Column($"{prefix}high_us", row => Of(row).High, "N0");
        }

        return table;
    }

    private static ReportTable Stages(IEnumerable<Outcome> outcomes)
    {
        var rows = from outcome in outcomes
                   from stage in Enum.GetValues<Stage>()
                   where stage != Stage.Total
                   select (Outcome: outcome, Stage: stage);
        var table = ReportTable.Of(rows)
            .Column("rate", row => row.Outcome.Case.Rate)
            .Column("subscribers", row => row.Outcome.Case.Subscribers)
            .Column("stage", row => row.Stage);
        foreach (var (name, _, us) in Percentiles.Ranks)
        {
            foreach (var (prefix, rounds) in Sides)
            {
                table.Add(
                    $"{prefix}{name}_us", row => Spread.Of(rounds(row.Outcome), round => us(round.Latencies[row.Stage])).Median,
                    "N0", isDetail: name is "p90" or "max");
            }
        }

        return table;
    }

    private static ReportTable<Outcome> WithRates(this ReportTable<Outcome> table, string name, Func<Round, double> figure)
    {
        foreach (var (prefix, rounds) in Sides)
        {
            table.Column($"{prefix}{name}", outcome => Spread.Of(rounds(outcome), figure).Median, "N0")
                .Column($"{prefix}low", outcome => Spread.Of(rounds(outcome), figure).Low, "N0")
                .Column($"{prefix}high", outcome => Spread.Of(rounds(outcome), figure).High, "N0");
        }

        return table.Column("ratio", outcome => Ratio(outcome, figure), "F2");
    }

    private static ReportTable EachRound(IEnumerable<Outcome> outcomes)
    {
        var rows = from outcome in outcomes
                   from side in new[] { (Name: "engine", Rounds: outcome.Engine), (Name: "floor", Rounds: outcome.Floor) }
                   from round in side.Rounds.Index()
                   select (outcome.Case, Side: side.Name, Number: round.Index + 1, Round: round.Item);
        var table = ReportTable.Of(rows)
            .Column("measure", row => row.Case.Measure)
            .Column("rate", row => row.Case.Rate)
            .Column("subscribers", row => row.Case.Subscribers)
            .Column("side", row => row.Side)
            .Column("round", row => row.Number)
            .Column("ticks_per_second", row => row.Round.TicksPerSecond, "N0")
            .Column("updates_per_second", row => row.Round.UpdatesPerSecond, "N0");
        foreach (var (name, _, us) in Percentiles.Ranks)
            table.Column($"{name}_us", row => row.Round.Latencies.TryGetValue(Stage.Total, out var all) ? us(all) : null, "N0");
        return table.Hidden();
    }

    private static double Ratio(Outcome outcome, Func<Round, double> figure) =>
        Spread.Of(outcome.Engine, figure).Median / Spread.Of(outcome.Floor, figure).Median;
}
