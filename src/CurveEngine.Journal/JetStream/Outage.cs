using System.Diagnostics.CodeAnalysis;
using CurveEngine.Live;
using Microsoft.Extensions.Logging;

namespace CurveEngine.Journal;

/// <summary>Whether NATS takes this node's writes. The sender sets it, and any thread reads it.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A token source with no timer holds nothing, and calls outlive the log.")]
internal sealed class Outage(NatsLink link, ILogger log)
{
    private volatile string? _fault;
    private volatile string? _refusal;
    private volatile CancellationTokenSource _cutOff = new();

    /// <summary>Why writes wait or fail.</summary>
    public string? Fault => _fault;

    /// <summary>Set once it has lasted so long that writes fail at once, and clients should try another node.</summary>
    public string? Refusal => _refusal;

    /// <summary>Cancelled while there is a <see cref="Refusal"/>.</summary>
    public CancellationToken CutOff => _cutOff.Token;

    public void Begin(string cause)
    {
        var isNew = _fault is null;
        _fault = link.Failure(cause).Message;
        if (isNew)
            log.ClusterLost(_fault);
    }

    public LogException GiveUp(string cause)
    {
        Begin(cause);
        _refusal = _fault;
        _ = _cutOff.CancelAsync();
        return link.Failure(cause);
    }

    public void End()
    {
        if (_fault is null)
            return;
        if (_refusal is not null)
            _cutOff = new();
        (_fault, _refusal) = (null, null);
        log.ClusterBack(link.Settings);
    }
}
