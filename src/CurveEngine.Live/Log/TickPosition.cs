namespace CurveEngine.Live;

internal static class TickPosition
{
    /// <summary>The log position of one tick of a batch, whose last tick is at <paramref name="endPosition"/>.</summary>
    public static ulong Of(int index, int batchLength, ulong endPosition) => endPosition - (ulong)(batchLength - index - 1);
}
