using System.Buffers;

namespace CurveEngine.Server;

/// <summary>
/// A serialised <see cref="V1.SubscribeResponse"/>, which many subscribers share. Its room is used again once its maker and every
/// sharer have released it, as new room for each would set off a collection many times a second. One that is never released is
/// simply collected.
/// </summary>
internal sealed class Update(int length)
{
    private readonly byte[] _room = ArrayPool<byte>.Shared.Rent(length);
    private int _holders = 1;

    public Span<byte> Bytes => _room.AsSpan(0, length);

    /// <summary>Only one who holds it may share it.</summary>
    public Update Share()
    {
        Interlocked.Increment(ref _holders);
        return this;
    }

    public void Release()
    {
        if (Interlocked.Decrement(ref _holders) == 0)
            ArrayPool<byte>.Shared.Return(_room);
    }
}
