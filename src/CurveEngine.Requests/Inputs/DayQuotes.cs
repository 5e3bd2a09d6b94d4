using CurveEngine.Calibration;
using CurveEngine.Files;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Requests;

/// <summary>The rows of a quote file that belong to one day, with the market that the fields chose.</summary>
internal sealed record DayQuotes(QuoteTable Table, Market Market, TradingDay Day, IReadOnlyList<QuoteRow> Rows)
{
    public DateOnly TradeDate => Day.TradeDate(Market);

    public DateOnly Settle => Day.SettlementDate(Market);

    /// <summary>The file's rejected rows, and those that a calculation left out, each with its line.</summary>
    public IReadOnlyList<RejectedRow> Excluded(IEnumerable<Exclusion> exclusions) =>
        [.. Table.Rejected, .. WithLines(exclusions)];

    /// <summary>The rows whose terms or quote a fit refused.</summary>
    public RejectedRow[] RejectedBy(CurveFit fit) => [.. WithLines(fit.Source.Rejected(fit.Refusals))];

    public IEnumerable<RejectedRow> WithLines(IEnumerable<Exclusion> exclusions)
    {
        // Where an id repeats, the first row is used, so the last is the one left out.
        var lines = Rows.ToLookup(row => row.Instrument.Id, row => row.Line);
        return exclusions.Select(left => new RejectedRow(left.Id, lines[left.Id].LastOrDefault(), left.Reason));
    }
}
