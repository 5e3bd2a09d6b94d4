using System.Text;
using CurveEngine.BondFutures;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using ExcelDataReader;

namespace CurveEngine.Core.Tests.BondFutures;

public class PublishedFactorTests
{
    private const string ExchangeFile = "cme-conversion-factors-2025-03-13.xlsx";
    private const int FirstFactorColumn = 7;

    private static readonly string[] RootsInSheetOrder = ["ZT", "Z3N", "ZF", "ZN", "TN", "TWE", "ZB", "UB"];

    [SkippableFact]
    public void Every_factor_and_every_dash_of_the_exchanges_table_is_reproduced()
    {
        var securities = Securities();
        var (factors, dashes) = (0, 0);
        foreach (var (code, cells) in PublishedColumns())
        {
            var bonds = cells.Keys.Select(cusip => securities[cusip]);
            if (cells.Values.All(factor => factor is null))
                Assert.Contains("nothing is deliverable", Assert.Throws<InputException>(() => Basket(code, bonds)).Message);
            else
                Assert.Equal(Lines(code, cells), Lines(Basket(code, bonds)));
            factors += cells.Values.Count(factor => factor is not null);
            dashes += cells.Values.Count(factor => factor is null);
        }

        Assert.Equal(2301, factors);
        Assert.True(dashes > factors, $"Only {dashes} dashes were read.");
    }

    [SkippableFact]
    public void The_exchanges_baskets_are_picked_from_every_Treasury_outstanding()
    {
        var securities = Securities().Values;
        var columns = PublishedColumns().Where(column => column.Code.EndsWith("2025", StringComparison.Ordinal));
        var filled = columns.Where(column => column.Cells.Values.Any(factor => factor is not null)).ToList();
        Assert.Equal(31, filled.Count);
        Assert.All(filled, column => Assert.Equal(Lines(column.Code, column.Cells), Lines(Basket(column.Code, securities))));
    }

    [SkippableFact]
    public void A_vendors_five_year_basket_has_the_same_factors_dates_and_cheapest_bond()
    {
        var future = Sheet("basket-FVM5.xlsx", 0).ToDictionary(row => $"{row[0]}", row => row[1]);
        var rows = Sheet("basket-FVM5.xlsx", 1).Skip(1).ToList();
        var bonds = rows.Select(row => Instrument.Bond($"{row[0]}", (double)row[6], Day(row[3])));
        var basket = new DeliveryBasket("FVM5", bonds, Market.UsTreasury, TradingDay.Traded(Day(future["last_update_dt"])));
        Assert.Equal(rows.Select(row => (double)row[15]), basket.Deliverables.Select(bond => bond.ConversionFactor));
        Assert.Equal(Day(future["last_tradeable_dt"]), basket.Contract.LastTradingDay);
        Assert.Equal(Day(future["fut_dlv_dt_last"]), basket.Contract.LastDeliveryDay);

        var quotes = rows.ToDictionary(row => $"{row[0]}", row => Quote.Price((double)row[2]));
        var cheapest = basket.Evaluate(quotes, (double)future["px_last"]).Cheapest;
        Assert.Equal((double)future["fut_ctd_px"], cheapest?.Clean);
        BasketExamples.Near((double)future["fut_ctd_gross_basis"], cheapest?.GrossBasis32nds, 1e-4);
    }

    private static DeliveryBasket Basket(string code, IEnumerable<Instrument> bonds) =>
        new(code, bonds, Market.UsTreasury, TradingDay.Traded(Date("2025-03-13")));

    private static IEnumerable<string> Lines(DeliveryBasket basket) =>
        basket.Deliverables.Select(bond => $"{bond.Id} {bond.ConversionFactor:F8}").Order().Prepend(basket.Contract.Code);

    private static IEnumerable<string> Lines(string code, Dictionary<string, double?> cells) =>
        cells.Where(cell => cell.Value is not null).Select(cell => $"{cell.Key} {cell.Value:F8}").Order()
            .Prepend(code.Remove(code.Length - 4, 2));

    private static DateOnly Day(object cell) => DateOnly.FromDateTime(cell as DateTime? ?? DateTime.FromOADate((double)cell));

    // A note that was sold again counts with the shorter term, so its reopening stands as its dated date.
    private static Dictionary<string, Instrument> Securities() => Sheet(ExchangeFile, 1)
        .Where(row => row[6] is string { Length: 9 } && row[3] is double)
        .Select(row => Instrument.Bond((string)row[6], (double)row[3], Day(row[5])) with
        {
            Dated = Day(row[11] as DateTime? ?? row[4]),
            IsInflationLinked = row[9] is "Yes",
        })
        .ToDictionary(bond => bond.Id);

    // One contract's factors by CUSIP, with null for a dash.
    private static List<(string Code, Dictionary<string, double?> Cells)> PublishedColumns()
    {
        var rows = Sheet(ExchangeFile, 0);
        var headers = Enumerable.Range(0, rows.Count).Where(i => rows[i][2] is "Coupon").ToList();
        Assert.Equal(RootsInSheetOrder.Length, headers.Count);
        var columns = new List<(string, Dictionary<string, double?>)>();
        foreach (var (root, header) in RootsInSheetOrder.Zip(headers))
        {
            var bonds = rows.Skip(header + 1).TakeWhile(row => row[2] is double).ToList();
            for (var column = FirstFactorColumn; column < rows[header].Length && rows[header][column] is DateTime month; column++)
            {
                var cells = bonds.ToDictionary(
                    row => (string)row[5], row => row[column] is "-----" ? null : (double?)row[column]);
                columns.Add(($"{root}{"HMUZ"[(month.Month / 3) - 1]}{month.Year}", cells));
            }
        }

        return columns;
    }

    private static List<object[]> Sheet(string file, int index)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var stream = File.OpenRead(TestFiles.Shared($"data/bond-futures/{file}"));
        using var reader = ExcelReaderFactory.CreateReader(stream);
        for (var skipped = 0; skipped < index; skipped++)
            reader.NextResult();

        var rows = new List<object[]>();
        while (reader.Read())
            rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)]);
        return rows;
    }
}
