using CurveEngine.Benchmarks.Work;

namespace CurveEngine.Benchmarks.Peers;

/// <summary>A library to compare with.</summary>
/// <param name="Name">Its name in the table.</param>
/// <param name="Description">Its version, and how it was built.</param>
/// <param name="Start">Sets up the job that a <see cref="JobWriter"/> wrote.</param>
internal sealed record Peer(string Name, string Description, Func<string, IPeerRun> Start)
{
    /// <summary>Whether it runs under our JIT, and so must be warmed as we are.</summary>
    public bool IsManaged { get; init; }
}

/// <summary>One job of a peer, which stays warm between batches.</summary>
internal interface IPeerRun : IDisposable
{
    PeerBatch Run(PeerTick[] ticks);
}

/// <summary>A peer's answer to some ticks: its processor time, its fit error after them, and each one's results.</summary>
internal sealed record PeerBatch(double Seconds, double FitErrorBp, double[] Results);

/// <summary>A peer could not be built or run.</summary>
internal sealed class PeerException(string message) : Exception(message);
