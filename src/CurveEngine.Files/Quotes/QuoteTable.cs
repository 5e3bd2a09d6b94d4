using CurveEngine.Files.Tables;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Files;

/// <summary>One instrument of a quote file.</summary>
/// <param name="Instrument">Its terms.</param>
/// <param name="Quote">Null where the row gives terms and no price.</param>
/// <param name="Line">Where the row starts, counted from 1 at the file's first line.</param>
/// <param name="Date">The day of this quote, where the file dates its rows.</param>
public sealed record QuoteRow(Instrument Instrument, Quote? Quote, int Line, DateOnly? Date = null)
{
    /// <summary>The file's own figure, to check ours against.</summary>
    internal double? Accrued { get; init; }
}

/// <summary>What a quote file holds. Each of its data rows is in <see cref="Rows"/> or in <see cref="Rejected"/>.</summary>
public sealed record QuoteTable
{
    internal QuoteTable()
    {
    }

    /// <summary>The file's path or name, as messages give it.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>The usable rows, in the file's order.</summary>
    public IReadOnlyList<QuoteRow> Rows { get; internal init; } = [];

    /// <summary>The other rows, each with its reason.</summary>
    public IReadOnlyList<RejectedRow> Rejected { get; internal init; } = [];

    /// <summary>
    /// The trade date by the file's content or name. Null if it gives none, or if its rows are of several days.
    /// </summary>
    public DateOnly? Date { get; internal init; }

    /// <summary>Where <see cref="Date"/> came from, such as "the file's name".</summary>
    public string? DateOrigin { get; internal init; }

    /// <summary>Whether the prices are for settlement on their own date, as CRSP's are, and not after the market's lag.</summary>
    public bool SettlesOnQuoteDate { get; internal init; }

    /// <summary>Doubts to show the user. Each names the file.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>What was assumed, and the columns that were not read. Each names the file.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    internal TableReading? Reading { get; init; }

    /// <summary>Whether its bids and asks settle on their own date, whatever its closing prices do.</summary>
    internal bool SidesSettleOnQuoteDate { get; init; }

    /// <summary>Whether the yields are auctions' own, which follow the Treasury's formula and not the street's.</summary>
    internal bool IsAuctionResults { get; init; }

    internal bool HasSeveralDays => Date is null && Rows.Any(row => row.Date is not null);

    /// <summary>The contract and its price, where a delivery basket's workbook gives them beside the bonds.</summary>
    internal QuoteRow? BasketFuture { get; init; }

    /// <summary>The rows of that day, if the file holds several days; or else all.</summary>
    internal IReadOnlyList<QuoteRow> RowsOf(DateOnly date) => HasSeveralDays ? [.. Rows.Where(row => row.Date == date)] : Rows;

    /// <summary>For a day that other prices chose, and that settles later than its own do.</summary>
    internal string[] SettlementWarnings(TradingDay day, Market market) =>
        SettlesOnQuoteDate && day.GivenSettlementDate is null && day.SettlementDate(market) is var settle
        && settle != day.TradeDate(market)
            ? [$"{Name}: its prices settle on their own date, but are used for settlement on {settle:O}; --settle changes that"]
            : [];

    /// <summary>The day of its prices of that date.</summary>
    internal TradingDay DayOf(DateOnly date) => TradingDay.Traded(date, SettlesOnQuoteDate ? date : null);
}
