using System.Threading.Channels;

namespace CurveEngine.Server;

/// <summary>A serialised <see cref="V1.SubscribeResponse"/>, which many subscribers share.</summary>
internal sealed class Update(byte[] bytes)
{
    public ReadOnlySpan<byte> Bytes => bytes;
}

/// <summary>One subscriber's slot. It holds the newest update alone, so a stalled reader costs one message.</summary>
/// <param name="firstPosition">What its first update must include: all that was acknowledged before it came.</param>
internal sealed class Subscriber(ulong firstPosition)
{
    // The subscriber's write starts inline and never blocks, which saves a thread hop on every update.
    private readonly Channel<Update> _slot = Channel.CreateBounded<Update>(new BoundedChannelOptions(1)
    {
        FullMode = BoundedChannelFullMode.DropOldest,
        SingleReader = true,
        AllowSynchronousContinuations = true,
    });

    private Update? _offered;

    public ChannelReader<Update> Updates => _slot.Reader;

    /// <summary>Gives it the update that stands as of that position, unless it has it.</summary>
    public void Offer(Update? update, ulong position)
    {
        if (update is not null && update != _offered && position >= firstPosition)
            _slot.Writer.TryWrite(_offered = update);
    }

    public void Fail(Exception error) => _slot.Writer.TryComplete(error);
}
