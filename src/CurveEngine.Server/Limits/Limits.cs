using CurveEngine.Live;
using Grpc.Core;

namespace CurveEngine.Server;

/// <summary>Bounds on what callers may ask for. They lie well above real use. <see cref="DefinitionLimits"/> has more.</summary>
internal static class Limits
{
    public const int MessageBytes = 64 << 20;
    public const int TextLength = 1_000;

    /// <summary>For a publisher's source and session, which the engine remembers.</summary>
    public const int SourceLength = 256;
    public const int TicksPerBatch = 100_000;
    public const int GridPoints = 20_000;
    public const int NamesPerSubscription = 1_000;
    public const int PointsPerUpdate = 200_000;
    public const int Scenarios = 100_000;

    /// <summary>
    /// For key rates, benchmarks, hedges and the rows of a cross gamma, whose cost grows faster than their count.
    /// </summary>
    public const int RiskFactors = 2_000;

    /// <summary>For any list that has no limit of its own.</summary>
    public const int ListItems = 100_000;
    public const int FileBytes = 16 << 20;
    public const int Files = 1_000;

    /// <summary>A cold fit cannot be cancelled, so its size is bounded. A bond market has some hundreds of issues.</summary>
    public const int QuotesPerFile = 5_000;
    public const int ComparedQuotes = 1_000;
    public const int TableRows = 200_000;
    public const int ValuationDays = 400;
    public const int Remarks = 1_000;
    public const int Streams = 10_000;
    public const int DistinctSubscriptions = 2_000;
    public const int HeavyCalls = 64;

    /// <summary>The connections beyond one for each stream.</summary>
    public const int SpareConnections = 2_000;

    public static void Require(int count, int max, string what) => DefinitionLimits.Require(count, max, what);

    /// <summary>Refuses one more for now. The same request may succeed later.</summary>
    public static void RequireRoom(int taken, int max, string what)
    {
        if (taken >= max)
            throw new Refusal(StatusCode.ResourceExhausted, $"the server is at its limit of {max} {what}; try again later");
    }
}
