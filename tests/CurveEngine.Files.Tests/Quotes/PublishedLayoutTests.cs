using System.Globalization;
using CurveEngine.Bonds;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Files.Tests;

/// <summary>Real downloads, checked against the figures that their publishers print beside the quotes.</summary>
public class PublishedLayoutTests
{
    [SkippableFact]
    public void FedInvest_gives_the_324_notes_and_bonds_with_over_90_days_left()
    {
        var table = Read("data/treasury/fedinvest-2024-02-07.csv");

        Assert.Empty(table.Rejected);
        Assert.Equal((446, Date("2024-02-07"), "the file's name"), (table.Rows.Count, table.Date, table.DateOrigin));
        Assert.Equal(324, table.Rows.Count(row =>
            IsPlain(row) && row.Instrument.IsCouponBond && row.Instrument.Maturity?.Date > Date("2024-02-08").AddDays(90)));
        Assert.Equal(52, table.Rows.Count(row => row.Instrument.IsInflationLinked));
        Assert.Equal(8, table.Rows.Count(row => row.Instrument.Type == InstrumentType.Frn));
        Assert.Equal(new Quote(QuoteKind.Price, 100, Bid: 99.985389), table.Rows[0].Quote);
        Assert.Equal(new Quote(QuoteKind.Price, 99.898111, 99.883556, 99.883778), table.Rows[2].Quote);
        Assert.All(
            table.Rows.Where(row => row.Instrument.IsCouponBond), row => Assert.True(row.Instrument.CouponPct % 0.125 == 0));
    }

    [SkippableTheory]
    [InlineData("2024-07-22")]
    [InlineData("2024-07-23")]
    public void Newspaper_asked_prices_give_the_printed_yields_but_for_two_misprints(string day)
    {
        var path = TestFiles.Shared($"data/treasury/newspaper-{day}.txt");
        var (table, printed) = (QuoteFile.Read(path), Cells(path, '\t', "ASKED YIELD"));
        var settle = Market.UsTreasury.SettlementDate(Date(day));

        var misses = table.Rows.Where(row =>
        {
            var bond = new SettledBond(row.Instrument, Market.UsTreasury, settle, YieldConvention.Compounded);
            return Math.Abs(bond.Measure(QuoteOf(row), QuoteSide.Ask).YieldPct - printed(row)) > 0.001;
        });

        Assert.Empty(table.Rejected);
        Assert.Equal(["T-3.375-2025-03-31", "T-2-2041-11-30"], misses.Select(row => row.Instrument.Id));
    }

    [SkippableTheory]
    [InlineData("2006-12-29", 205, 5, 21, "")]
    [InlineData("2020-12-31", 418, 0, 46, "")]
    [InlineData("2023-06-30", 435, 0, 51, "912810TR 912810TS")]
    public void Crsp_terms_give_its_accrued_interest_and_yield(string day, int rows, int callable, int tips, string knownMisses)
    {
        var path = TestFiles.Shared($"data/treasury/crsp-{day}.xlsx");
        var table = QuoteFile.Read(path);
        var sheet = InputFile.Open(path).Sheets[0].ReadRows(int.MaxValue).ToDictionary(row => row.Line, row => row.Cells);
        double Printed(QuoteRow row, string column) => Number(sheet[row.Line][Array.IndexOf(sheet[1], column)]);

        bool Matches(QuoteRow row)
        {
            try
            {
                var bond = new SettledBond(row.Instrument, Market.UsTreasury, Date(day));
                double Value(double perDay) =>
                    bond.CashFlows.Sum(flow => flow.Amount * Math.Exp(-perDay * (flow.Date.DayNumber - bond.Settle.DayNumber)));
                var (dirty, perDay, tolerance) = (bond.Measure(QuoteOf(row)).Dirty, Printed(row, "tdyld"), 0.01e-4 / 365);
                return Math.Abs(bond.Accrued - Printed(row, "tdaccint")) < 1e-6 && Value(perDay + tolerance) < dirty
                    && dirty < Value(perDay - tolerance);
            }
            catch (InputException)
            {
                return false;
            }
        }

        Assert.Equal((rows, Date(day), true), (table.Rows.Count, table.Date, table.SettlesOnQuoteDate));
        Assert.Equal(
            (callable, tips),
            (table.Rows.Count(row => row.Instrument.IsCallable), table.Rows.Count(row => row.Instrument.IsInflationLinked)));
        Assert.Equal(
            knownMisses,
            string.Join(' ', table.Rows.Where(row => IsPlain(row) && !Matches(row)).Select(row => row.Instrument.Id).Order()));
    }

    [SkippableFact]
    public void Auction_yields_and_rates_give_the_official_prices_to_six_decimals()
    {
        var path = TestFiles.Shared("data/treasury/auctions-2025-2026.csv");
        var (table, official) = (QuoteFile.Read(path), Cells(path, ';', "PricePer100"));
        var plain = table.Rows.Where(IsPlain).ToArray();

        Assert.Empty(table.Rejected);
        Assert.Equal(
            (91, 123),
            (plain.Count(row => row.Instrument.Type == InstrumentType.Bill), plain.Count(row => row.Instrument.IsCouponBond)));
        Assert.All(plain, row => Assert.Equal(
            official(row),
            new SettledBond(row.Instrument, Market.UsTreasury, row.Instrument.Settle.GetValueOrDefault())
                .AuctionPrice(QuoteOf(row)),
            1e-9));
        Assert.Equal(10.3, table.Rows.First(row => row.Instrument.Id == "91282CQM6").Instrument.MarginBp);
    }

    [SkippableTheory]
    [InlineData("uk-gilt", 66, 60)]
    [InlineData("de-bund", 75, 54)]
    public void European_closes_give_the_published_accrued_yield_and_duration(string name, int bonds, int matches)
    {
        var (path, market) = (TestFiles.Shared("data/europe/closing-prices-2025-08-20.csv"), Market.Parse(name));
        var table = QuoteFile.Read(path, new ReadOptions { Market = market });
        var (accrued, yield, duration) =
            (Cells(path, ',', "Accrued Interest"), Cells(path, ',', "Yield"), Cells(path, ',', "Mod Duration"));
        var plain = table.Rows.Where(row => IsPlain(row) && row.Instrument.IsCouponBond).ToArray();

        Assert.Equal(File.ReadLines(path).Count() - 1, table.Rows.Count + table.Rejected.Count);
        Assert.All(table.Rejected, row => Assert.Contains($"is not in the {name} market", row.Reason));
        Assert.Equal((bonds, Date("2025-08-20")), (plain.Length, table.Date));
        Assert.Equal(matches, plain.Count(row =>
        {
            var measures = new SettledBond(row.Instrument, market, market.SettlementDate(Date("2025-08-20")))
                .Measure(QuoteOf(row));
            return Math.Abs(measures.Accrued - accrued(row)) < 1e-5 && Math.Abs(measures.YieldPct - yield(row)) < 0.001
                && Math.Abs(measures.ModifiedDuration - duration(row)) < 1e-5;
        }));
        Assert.Contains("--market uk-gilt", Assert.Throws<InputException>(() => QuoteFile.Read(path)).Message);
    }

    [SkippableFact]
    public void The_par_yield_history_has_8756_days_and_keeps_its_zero_yields()
    {
        var table = Read("data/published-curves/treasury-par-yields-1990-2024.csv");
        var days = table.Rows.Select(row => row.Date).Distinct().ToArray();

        Assert.Equal((8756, Date("1990-01-02"), Date("2024-12-31"), null), (days.Length, days.Min(), days.Max(), table.Date));
        Assert.Equal(new RejectedRow("10/11/10", 3559, "the day has no rates"), Assert.Single(table.Rejected));
        Assert.Equal(
            ("PAR-1M", InstrumentType.Par, Quote.Rate(4.4)),
            (table.Rows[0].Instrument.Id, table.Rows[0].Instrument.Type, table.Rows[0].Quote));
        Assert.Contains(table.Rows, row => row.Quote == Quote.Rate(0));
    }

    [SkippableFact]
    public void The_exchange_workbook_gives_terms_with_their_dated_dates()
    {
        var rows = Read("data/bond-futures/cme-conversion-factors-2025-03-13.xlsx").Rows.ToDictionary(
            row => row.Instrument.Id, row => row.Instrument);
        var onTheRun = Read("data/ticks/trace-2024-12-02-terms.csv").Rows;

        Assert.Equal((257, 5, 7), (rows.Count, rows.Values.Count(terms => terms.IsInflationLinked), onTheRun.Count));
        Assert.All(onTheRun, row => Assert.Equal(row.Instrument, rows[row.Instrument.Id]));
        Assert.All(
            rows.Values,
            terms => Assert.Equal(terms.Id.StartsWith("912810", StringComparison.Ordinal), terms.Type == InstrumentType.Bond));
    }

    [SkippableFact]
    public void The_basket_workbook_gives_priced_notes_and_its_future()
    {
        var table = Read("data/bond-futures/basket-FVM5.xlsx");
        var first = table.Rows[0];

        Assert.Equal((6, Date("2025-02-26")), (table.Rows.Count, table.Date));
        Assert.Equal(
            ("91282CLK", InstrumentType.Note, Quote.Price(97.9296875)),
            (first.Instrument.Id, first.Instrument.Type, first.Quote));
        Assert.Equal(1.802486187845304, new SettledBond(first.Instrument, Market.UsTreasury, Date("2025-02-27")).Accrued, 1e-12);
        Assert.Equal(("FVM5", Quote.Price(107.40625)), (table.BasketFuture?.Instrument.Id, table.BasketFuture?.Quote));
    }

    [Theory]
    [InlineData("bills", 31, "1998-05-29", 0.005)]
    [InlineData("strips", 93, "1998-06-01", 0.011)]
    public void The_1998_asks_give_the_printed_yields(string name, int count, string settle, double tolerance)
    {
        var path = TestFiles.Find($"samples/{name}-1998-05-28.csv");
        var (table, printed) = (QuoteFile.Read(path), Cells(path, ',', "yield"));

        Assert.Equal(count, table.Rows.Count);
        Assert.All(table.Rows, row => Assert.Equal(
            printed(row), new SettledBond(row.Instrument, Market.UsTreasury, Date(settle))
                .Measure(QuoteOf(row), QuoteSide.Ask).YieldPct, tolerance));
    }

    [SkippableTheory]
    [InlineData("data/money-market/eurodollar-2011-12-13.csv", 20, 1)]
    [InlineData("data/money-market/sofr-ois-2026-07-21.csv", 32, 1)]
    [InlineData("samples/bonds-1998-05-28.csv", 26, 1)]
    [InlineData("samples/eurodollar-1998-05-28.csv", 42, 1)]
    [InlineData("spec/tables/treasury-futures-1998-05-28.csv", 6, 1)]
    [InlineData("spec/tables/fra-undated.csv", 9, 1)]
    [InlineData("samples/par-2004-12.csv", 220, 22)]
    [InlineData("spec/tables/par-2004-12-01.csv", 10, 1)]
    [InlineData("samples/treasury-2003-08-28.csv", 33, 1)]
    [InlineData("spec/tables/treasury-2003-08-28-yields.csv", 33, 1)]
    [InlineData("spec/tables/treasury-2003-08-28-mixed.csv", 54, 1)]
    public void Plain_tables_open_with_every_row_quoted(string name, int count, int days)
    {
        var table = Read(name);

        Assert.Empty(table.Rejected);
        Assert.Equal(
            (count, days), (table.Rows.Count(row => row.Quote is not null), table.Rows.DistinctBy(row => row.Date).Count()));
    }

    [SkippableTheory]
    [InlineData("fed-svensson-zeros.csv")]
    [InlineData("sofr-vendor-2026-07-21.csv")]
    public void A_published_zero_curve_is_not_taken_for_quotes(string name)
    {
        var path = TestFiles.Shared($"data/published-curves/{name}");
        Assert.Contains("line 1: no header was found", Assert.Throws<InputException>(() => QuoteFile.Read(path)).Message);
    }

    /// <summary>Reads under another name too, since a layout is known by its content. No real file draws a warning.</summary>
    private static QuoteTable Read(string name)
    {
        var path = TestFiles.Find(name);
        var table = QuoteFile.Read(path);
        using var stream = File.OpenRead(path);
        Assert.Equal(table.Rows, QuoteFile.Read(stream, "download").Rows);
        Assert.Empty(table.Warnings);
        return table;
    }

    private static bool IsPlain(QuoteRow row) =>
        row.Instrument is { IsInflationLinked: false, IsCallable: false, Type: not InstrumentType.Frn };

    private static Quote QuoteOf(QuoteRow row) => Assert.NotNull(row.Quote);

    private static double Number(string text) => text == "N/A" ? 0 : double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>A column's number on a row's line, found with no help from the reader under test.</summary>
    private static Func<QuoteRow, double> Cells(string path, char separator, string column)
    {
        var lines = File.ReadLines(path).Select(line => line.Replace("\"", "").Split(separator)).ToArray();
        return row => Number(lines[row.Line - 1][Array.IndexOf(lines[0], column)]);
    }
}
