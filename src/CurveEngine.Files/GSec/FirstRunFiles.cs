using CurveEngine.Files.Cells;
using CurveEngine.Files.Tables;
using CurveEngine.GSec;

namespace CurveEngine.Files;

/// <summary>Reads what a user gives in place of a history. Each takes the table of that name that a valuation writes.</summary>
internal static class FirstRunFiles
{
    private static readonly string[] MinVolumeNames = GsecHeader.InCrore("min_volume");

    public static GsecTable<ChosenNodalPoint> Nodal(InputFile file, IReadOnlyDictionary<string, Security> securities)
    {
        var table = GsecHeader.Find(file, ColumnNames.Id);
        var (id, month, nodalClass) = (table.Column(ColumnNames.Id), table.Column("month"), table.Column("class"));
        GsecHeader.RequireNoDoubt(table, [["month"], ["class"]], "from_date");
        if (month is null)
            table.Warn("there is no month column, so these are the nodal points of every month");
        return GsecTable.Read(
            table,
            record => new ChosenNodalPoint(
                MarketFiles.Known(record, id, securities).Id,
                GsecCells.Month(record, month),
                GsecCells.Choice<NodalClass>(record, nodalClass)),
            "month and year of maturity",
            point => (point.Month, securities[point.Id].Maturity.Year));
    }

    public static GsecTable<GivenFilter> Filters(InputFile file)
    {
        var table = GsecHeader.Find(file, ColumnNames.Date, ["month_trade_ratio", "min_trades"]);
        var (date, trades, volume) = (table.Column(ColumnNames.Date), table.Column("min_trades"), table.Column(MinVolumeNames));
        var (tradeRatio, volumeRatio) = (table.Column("month_trade_ratio"), table.Column("month_volume_ratio"));
        GsecHeader.RequireNoDoubt(
            table, [["month_trade_ratio"], ["month_volume_ratio"], ["min_trades"], MinVolumeNames], ColumnNames.Date);
        double? Ratio(Record record, Column? column) => (column, record.Text(column)) is ({ } named, { } text)
            ? Require.Within(
                NumberText.Parse(text.TrimEnd('%', ' '), named.Name) / (text.EndsWith('%') ? 100 : 1), 0, 1,
                $"{named.Name}, a fraction,")
            : null;
        GivenFilter Read(Record record)
        {
            var day = record.Date(date) ?? throw Record.Missing("date");
            var ratios = (Ratio(record, tradeRatio), Ratio(record, volumeRatio)) switch
            {
                ({ } ofTrades, { } ofVolume) => new MonthRatios(ValuationDay.MonthOf(day), ofTrades, ofVolume),
                (null, null) => null,
                _ => throw new InputException("month_trade_ratio and month_volume_ratio go together"),
            };
            return new(day, ratios, (GsecCells.Count(record, trades), GsecCells.Crore(record, volume)) switch
            {
                ({ } count, { } crore) => new Turnover(count, crore),
                (null, null) => null,
                _ => throw new InputException("min_trades and min_volume go together"),
            });
        }

        return GsecTable.Read(table, Read, "date", filter => filter.Date);
    }

    /// <summary>A yield with no source counts as observed. A row with no yield gives null.</summary>
    public static GsecTable<ClosingYield?> Previous(InputFile file, IReadOnlyDictionary<string, Security> securities)
    {
        var table = GsecHeader.Find(file, ColumnNames.Id, ColumnNames.Yield);
        var (id, source) = (table.Column(ColumnNames.Id), table.Column("source"));
        var yields = RateColumn.Of(table, [table.Column(ColumnNames.Yield), table.Column("model_yield")], table.Sample);
        GsecHeader.RequireNoDoubt(
            table,
            [["model_yield"], ["source"]],
            [.. ColumnNames.Yield, .. ColumnNames.Date, .. ColumnNames.Price, "volume", "spread"]);
        ClosingYield? Read(Record record)
        {
            var (known, from) = (MarketFiles.Known(record, id, securities), GsecCells.Choice<PriceSource>(record, source));
            return GsecCells.OptionalRatePct(record, yields[0], "yield") is { } pct
                ? new(
                    known.Id,
                    pct,
                    GsecCells.OptionalRatePct(record, yields[1], "model_yield"),
                    from ?? PriceSource.Given,
                    SpreadBp: null,
                    IsObserved: from is null or PriceSource.Trade or PriceSource.Mot)
                : null;
        }

        return GsecTable.Read(table, Read, "id", mark => mark?.Id);
    }
}
