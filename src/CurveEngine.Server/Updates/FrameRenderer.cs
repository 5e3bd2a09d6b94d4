using CurveEngine.Live;
using Google.Protobuf;

namespace CurveEngine.Server;

/// <summary>Serves any request, from a frame, so the writer goes on however long it takes.</summary>
internal sealed class FrameRenderer(V1.SubscribeRequest request) : UpdateRenderer
{
    private readonly CurveRenderer[] _curves = [.. request.Curves.Select(name => new CurveRenderer(name, request.CurveOptions))];
    private readonly BasisRenderer[] _bases = [.. request.Bases.Select(basis => new BasisRenderer(basis))];
    private readonly RiskRenderer[] _risks =
        [.. request.Portfolios.Select(name => new RiskRenderer(name, request.RiskOptions ?? new()))];

    private object[] _lastParts = [];

    public override Update? Render(Board board, CancellationToken cancellation)
    {
        var frame = board.Current.For(request.Curves.Concat(request.Bases.Select(basis => basis.Curve)), request.Portfolios);
        if (!TryReach(frame.Point, frame.Uneven?.End ?? frame.Point))
            return null;

        var curves = CurveRenderer.RenderAll(_curves, curve => curve.Render(frame));
        var risks = Array.ConvertAll(_risks, risk => risk.Render(frame, cancellation));
        var bases = Array.ConvertAll(_bases, basis => basis.Render(frame));
        object[] parts = [.. curves, .. risks, .. bases];
        if (parts.SequenceEqual(_lastParts, ReferenceEqualityComparer.Instance))
            return null;

        var message = Head(frame.Point);
        message.Curves.Add(curves);
        message.Risks.Add(risks);
        message.Bases.Add(bases);
        _lastParts = parts;
        var update = new Update(message.CalculateSize());
        message.WriteTo(update.Bytes);
        return update;
    }
}
