using CurveEngine.Live;
using CurveEngine.MoneyMarket;
using CurveEngine.Risk;

namespace CurveEngine.Server;

internal sealed class RiskPart : BoardPart<PortfolioSlot>
{
    private const int FirstDelta = 2;

    private readonly RiskRenderer _renderer;

    // All else in the bytes holds for as long as these do.
    private (ResolvedPortfolio Portfolio, CurveQuote[] Quotes, bool IsRankDeficient, ProvisionalFixing[] Fixings)? _laid;

    public RiskPart(string name, V1.RiskOptions options)
        : base(V1.SubscribeResponse.RisksFieldNumber, layout => layout.Portfolio(name)) => _renderer = new(name, options);

    protected override void Read(PortfolioSlot slot)
    {
        var risk = slot.Risk;
        var isPlain = slot.HasAllCurves && double.IsFinite(risk.Pv + risk.DeltaPerBp);
        if (!isPlain || (_laid != (risk.Portfolio, risk.Quotes, risk.IsRankDeficient, slot.ProvisionalFixings) && !TryLay(slot)))
        {
            Keep(_renderer.RenderTotals(slot.View()));
            _laid = null;
            return;
        }

        Set(0, risk.Pv);
        Set(1, risk.DeltaPerBp);
        for (var number = FirstDelta; number < NumberCount; number++)
            Set(number, risk.Deltas[number - FirstDelta]);
    }

    private bool TryLay(PortfolioSlot slot)
    {
        var message = _renderer.RenderTotals(slot.View());
        if (!message.HasPv)
            return false;
        (message.Pv, message.DeltaPerBp) = (Mark(), Mark());
        foreach (var quote in message.QuoteDeltas)
            quote.DeltaPerBp = Mark();
        _laid = (slot.Risk.Portfolio, slot.Risk.Quotes, slot.Risk.IsRankDeficient, slot.ProvisionalFixings);
        return TryLay(message);
    }
}
