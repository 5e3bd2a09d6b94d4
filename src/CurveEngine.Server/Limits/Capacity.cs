namespace CurveEngine.Server;

/// <summary>What a server has room for at one time.</summary>
internal sealed class Capacity(ServerSettings settings)
{
    public Quota Streams { get; } = new(settings.MaxStreams, "open streams");

    public Quota HeavyCalls { get; } = new(settings.MaxHeavyCalls, "heavy calls at once");
}

/// <summary>A number of places. Nobody waits for one: a queue would only hide that the server is full.</summary>
internal sealed class Quota(int max, string what)
{
    private readonly Lock _gate = new();

    public int Taken { get; private set; }

    /// <summary>Takes a place, or throws a <see cref="Refusal"/>.</summary>
    public Quota Enter()
    {
        lock (_gate)
        {
            Limits.RequireRoom(Taken, max, what);
            Taken++;
            return this;
        }
    }

    public void Leave()
    {
        lock (_gate)
            Taken--;
    }
}
