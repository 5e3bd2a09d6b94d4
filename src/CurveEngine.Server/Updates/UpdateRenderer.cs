using CurveEngine.Live;

namespace CurveEngine.Server;

/// <summary>Writes everything that one subscription names, from one frame. One thread uses it at a time.</summary>
internal sealed class UpdateRenderer
{
    private readonly CurveRenderer[] _curves;
    private readonly RiskRenderer[] _risks;
    private readonly BasisRenderer[] _bases;
    private V1.SubscribeResponse? _last;

    public UpdateRenderer(V1.SubscribeRequest request)
    {
        var count = request.Curves.Count + request.Portfolios.Count + request.Bases.Count;
        if (count == 0)
            throw new InputException("the request names no curve, portfolio or basis");
        Limits.Require(count, Limits.NamesPerSubscription, "curves, portfolios and bases");
        Limits.Require(
            request.Curves.Count * (request.CurveOptions?.At.Count ?? 0), Limits.PointsPerUpdate, "points in one update");
        _curves = [.. request.Curves.Select(name => new CurveRenderer(name, request.CurveOptions))];
        _risks = [.. request.Portfolios.Select(name => new RiskRenderer(name, request.RiskOptions ?? new()))];
        _bases = [.. request.Bases.Select(basis => new BasisRenderer(basis))];
    }

    /// <summary>Null if nothing that the request names has changed since the last update.</summary>
    public V1.SubscribeResponse? Render(Frame frame, CancellationToken cancellation)
    {
        var update = new V1.SubscribeResponse
        {
            Cursor = frame.Cursor.ToMessage(),
            TimeUnixNs = frame.TimeUnixNs,
            ReceivedTimeUnixNs = frame.WallUnixNs,
        };
        foreach (var curve in _curves)
            update.Curves.Add(curve.Render(frame));
        foreach (var risk in _risks)
            update.Risks.Add(risk.Render(frame, cancellation));
        foreach (var basis in _bases)
            update.Bases.Add(basis.Render(frame));

        var isSame = _last is not null && AreSame(update.Curves, _last.Curves) && AreSame(update.Risks, _last.Risks)
            && AreSame(update.Bases, _last.Bases);
        update.SentTimeUnixNs = UnixTime.Ns(DateTimeOffset.UtcNow);
        return isSame ? null : _last = update;
    }

    private static bool AreSame(IEnumerable<object> parts, IEnumerable<object> before) =>
        parts.SequenceEqual(before, ReferenceEqualityComparer.Instance);
}
