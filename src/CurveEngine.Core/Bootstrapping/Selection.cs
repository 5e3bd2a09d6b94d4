using CurveEngine.Calibration;

namespace CurveEngine.Bootstrapping;

/// <summary>The candidates that a bootstrap still holds, by their last day, and why it dropped the others.</summary>
internal sealed class Selection(IEnumerable<Candidate> candidates)
{
    public List<Candidate> Kept { get; } = [.. candidates];

    public Dictionary<int, string> LeftOut { get; } = [];

    public List<string> Warnings { get; } = [];

    public void Drop(Func<Candidate, bool> isUnwanted, string reason)
    {
        foreach (var candidate in Kept.Where(isUnwanted).ToArray())
        {
            Kept.Remove(candidate);
            LeftOut[candidate.Index] = reason;
        }
    }
}
