using System.Net;
using System.Net.Sockets;

namespace CurveEngine.Tests;

/// <summary>Stands between a client and the test's own server, and breaks as a network does. Its text is its address.</summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly List<TcpClient> _open = [];
    private volatile Uri? _target;
    private volatile bool _losesAnswers;

    public Relay(Uri? target)
    {
        _target = target;
        _listener.Start();
        _ = AcceptAsync();
    }

    /// <summary>Requests still arrive, until the next cut.</summary>
    public void LoseAnswers() => _losesAnswers = true;

    /// <summary>Drops every connection. New ones go to that server, or are dropped too.</summary>
    public void Cut(Uri? next)
    {
        lock (_open)
        {
            _target = next;
            _open.ForEach(connection => connection.Dispose());
            _open.Clear();
            _losesAnswers = false;
        }
    }

    public void Dispose()
    {
        Cut(null);
        _listener.Dispose();
    }

    public override string ToString() => $"http://{_listener.LocalEndpoint}";

    private async Task AcceptAsync()
    {
        while (true)
            _ = JoinAsync(await _listener.AcceptTcpClientAsync());
    }

    private async Task JoinAsync(TcpClient accepted)
    {
        using TcpClient client = accepted, server = new() { NoDelay = true };
        Uri? target;
        lock (_open)
        {
            _open.AddRange(client, server);
            target = _target;
        }

        if (target is null)
            return;
        client.NoDelay = true;
        await server.ConnectAsync(IPAddress.Loopback, target.Port);
        await Task.WhenAny(
            client.GetStream().CopyToAsync(server.GetStream()), AnswerAsync(server.GetStream(), client.GetStream()));
    }

    private async Task AnswerAsync(Stream server, Stream client)
    {
        var buffer = new byte[1 << 16];
        while (await server.ReadAsync(buffer) is > 0 and var count)
        {
            if (!_losesAnswers)
                await client.WriteAsync(buffer.AsMemory(0, count));
        }
    }
}
