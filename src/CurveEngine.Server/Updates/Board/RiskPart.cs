using CurveEngine.Live;
using CurveEngine.Risk;

namespace CurveEngine.Server;

internal sealed class RiskPart(string name, V1.RiskOptions options) : BoardPart(V1.SubscribeResponse.RisksFieldNumber)
{
    private const int FirstDelta = 2;

    private readonly RiskRenderer _renderer = new(name, options);
    private (Layout Layout, PortfolioSlot Slot, Progress Progress)? _place;
    private (PortfolioSlot Slot, long Changes)? _read;

    // All else in the bytes holds for as long as these do.
    private (ResolvedPortfolio Portfolio, CurveQuote[] Quotes, bool IsRankDeficient)? _laid;

    public override Progress Find(Board board)
    {
        if (_place is not { } place || !ReferenceEquals(place.Layout, board.Layout))
        {
            var (slot, progress) = board.Layout.Portfolio(name);
            _place = place = (board.Layout, slot, progress);
        }

        return place.Progress;
    }

    public override bool Update()
    {
        if (_place is not { Slot: var slot } || _read == (slot, slot.Changes))
            return false;
        _read = (slot, slot.Changes);
        var risk = slot.Risk;
        var isPlain = slot.HasAllCurves && double.IsFinite(risk.Pv + risk.DeltaPerBp);
        if (!isPlain || (_laid != (risk.Portfolio, risk.Quotes, risk.IsRankDeficient) && !TryLay(slot)))
        {
            Keep(_renderer.Render(slot.View().Totals));
            _laid = null;
            return true;
        }

        Set(0, risk.Pv);
        Set(1, risk.DeltaPerBp);
        for (var number = FirstDelta; number < NumberCount; number++)
            Set(number, risk.Deltas[number - FirstDelta]);
        return true;
    }

    private bool TryLay(PortfolioSlot slot)
    {
        var message = _renderer.Render(slot.View().Totals);
        if (!message.HasPv)
            return false;
        (message.Pv, message.DeltaPerBp) = (Mark(), Mark());
        foreach (var quote in message.QuoteDeltas)
            quote.DeltaPerBp = Mark();
        _laid = (slot.Risk.Portfolio, slot.Risk.Quotes, slot.Risk.IsRankDeficient);
        return TryLay(message);
    }
}
