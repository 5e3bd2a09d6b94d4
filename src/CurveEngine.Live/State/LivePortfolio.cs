using CurveEngine.Risk;

namespace CurveEngine.Live;

/// <summary>What a portfolio's profit counts from.</summary>
/// <param name="AskedAtPosition">Where the mark was asked for. No valuation from before can be it.</param>
/// <param name="Taken">Null until all the portfolio's curves have been built.</param>
internal sealed record ProfitMark(ulong AskedAtPosition, MarkTaken? Taken);

/// <summary>All that the log has made of one portfolio of the catalog. Its value is a <see cref="CurveGroup"/>'s work.</summary>
/// <param name="source">The positions, with the strikes that have been logged.</param>
/// <param name="mark">That of the portfolio that it follows.</param>
internal sealed class LivePortfolio(ResolvedPortfolio source, ProfitMark? mark)
{
    private ResolvedPortfolio? _offered;
    private bool _isMarkOffered;

    public ResolvedPortfolio Source => source;

    public PortfolioSlot Slot { get; } = new(source);

    public ProfitMark ProfitMark { get; private set; } = mark ?? new(0, null);

    /// <summary>The next valuation on which all its curves are built becomes the mark.</summary>
    public void Mark(ulong position) => (ProfitMark, _isMarkOffered) = (new(position, null), false);

    public void Take(MarkTaken taken)
    {
        if (ProfitMark.Taken is null && taken.AsOfPosition >= ProfitMark.AskedAtPosition)
            ProfitMark = ProfitMark with { Taken = taken };
    }

    /// <summary>The strikes that its valuations have found since the last call.</summary>
    public PositionsStruck? TakeStrikes()
    {
        var (before, valued) = (_offered ?? source, _offered = Slot.Risk.Portfolio);
        return valued == before ? null : StrikesSince(before, valued);
    }

    /// <summary>Its last valuation, if a mark is due and can be taken.</summary>
    public MarkTaken? TakeMark(Board board)
    {
        if (ProfitMark.Taken is not null || _isMarkOffered || !Slot.HasAllCurves)
            return null;
        var frame = board.Current.For([], [source.Name]);
        if (frame.Cursor.Position < ProfitMark.AskedAtPosition)
            return null;

        _isMarkOffered = true;
        return MarkTaken.Of(Slot.Risk.Portfolio, frame);
    }

    private static PositionsStruck StrikesSince(ResolvedPortfolio before, ResolvedPortfolio valued) => new(
        valued.Name,
        valued.Lots.Where((lot, k) => lot.Strike is not null && before.Lots[k].Strike is null)
            .ToDictionary(lot => lot.Place, lot => lot.Position));
}
