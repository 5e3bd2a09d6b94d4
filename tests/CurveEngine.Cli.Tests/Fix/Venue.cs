using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using QuickFix;
using QuickFix.Fields;
using QuickFix.Logger;
using QuickFix.Store;

namespace CurveEngine.Cli.Tests;

/// <summary>A real QuickFIX/n acceptor on loopback, which checks all that it gets against the FIX 4.4 dictionary.</summary>
internal sealed class Venue : IApplication, IDisposable
{
    private readonly ThreadedSocketAcceptor _acceptor;
    private readonly SessionID _id = new("FIX.4.4", "VENUE", $"DESK{Guid.NewGuid():N}");
    private readonly ConcurrentQueue<(string Symbol, string Id, char Action, Message Message)> _requests = [];
    private volatile bool _isLoggedOn;

    public Venue(params (string Key, string Value)[] more)
    {
        using (var free = new TcpListener(IPAddress.Loopback, 0))
        {
            free.Start();
            Port = ((IPEndPoint)free.LocalEndpoint).Port;
        }

        var (all, own) = (new SessionSettings(), new SettingsDictionary());
        (string, string)[] usual =
        [
            ("ConnectionType", "acceptor"), ("SocketAcceptHost", "127.0.0.1"), ("SocketAcceptPort", $"{Port}"),
            ("NonStopSession", "Y"), ("DataDictionary", Path.Combine(AppContext.BaseDirectory, "FIX44.xml")),
        ];
        foreach (var (key, value) in usual.Concat(more))
            own.SetString(key, value);
        all.Set(_id, own);
        _acceptor = new(this, new MemoryStoreFactory(), all, (ILogFactory?)null, new QuickFix.FIX44.MessageFactory());
        _acceptor.Start();
    }

    public int Port { get; }

    /// <summary>The settings of a feed that reaches it.</summary>
    public string Settings =>
        $""" "port": {Port}, "sender_comp_id": "{_id.TargetCompID}", "target_comp_id": "VENUE", "reconnect_seconds": 1 """;

    /// <summary>What a logon must carry, as <c>user:password</c>.</summary>
    public string? Credentials { get; set; }

    public bool IsLoggedOn => _isLoggedOn;

    public Session Session => Session.LookupSession(_id) ?? throw new InvalidOperationException("The venue is closed.");

    public IEnumerable<string> Symbols => _requests.Select(request => request.Symbol).Distinct().Order();

    public static async Task UntilAsync(Func<bool> isMet, Func<string>? state = null)
    {
        for (var endMs = Environment.TickCount64 + 90_000; !isMet(); await Task.Delay(25))
            Assert.True(Environment.TickCount64 < endMs, state?.Invoke() ?? "It never happened.");
    }

    /// <summary>The symbol's request of that number, once it has come. Action 1 subscribes, and 2 cancels.</summary>
    public async Task<(string Id, Message Message)> RequestAsync(string symbol, int number = 1, char action = '1')
    {
        var mine = _requests.Where(request => request.Symbol == symbol && request.Action == action);
        await UntilAsync(() => mine.Count() >= number, () => $"no request {number} of {symbol}");
        return mine.Select(request => (request.Id, request.Message)).ElementAt(number - 1);
    }

    /// <summary>Sends a message with those fields, and those entries, each as <c>tag=value|tag=value</c>.</summary>
    public void Send(string type, string fields, params string[] entries)
    {
        static (int Tag, string Value)[] Pairs(string text) =>
        [
            .. text.Split('|', StringSplitOptions.RemoveEmptyEntries).Select(field => field.Split('='))
                .Select(pair => (int.Parse(pair[0], CultureInfo.InvariantCulture), pair[1])),
        ];
        var message = new Message();
        message.Header.SetField(new MsgType(type));
        foreach (var (tag, value) in Pairs(fields))
            message.SetField(new StringField(tag, value));
        foreach (var entry in entries.Select(Pairs))
        {
            var group = new Group(Tags.NoMDEntries, entry[0].Tag, [.. entry.Select(field => field.Tag), 0]);
            foreach (var (tag, value) in entry)
                group.SetField(new StringField(tag, value));
            message.AddGroup(group);
        }

        Assert.True(Session.Send(message));
    }

    public void FromAdmin(Message message, SessionID sessionId)
    {
        if (Credentials is not null && message is QuickFix.FIX44.Logon logon
            && $"{logon.Username}:{logon.Password}" != Credentials)
            throw new RejectLogon($"{logon.Password} is the wrong password");
    }

    public void FromApp(Message message, SessionID sessionId)
    {
        var instrument = message.GetGroup(1, Tags.NoRelatedSym);
        var symbol = instrument.GetString(instrument.IsSetField(Tags.SecurityID) ? Tags.SecurityID : Tags.Symbol);
        _requests.Enqueue((symbol, message.GetString(Tags.MDReqID), message.GetChar(Tags.SubscriptionRequestType), message));
    }

    public void OnLogon(SessionID sessionId) => _isLoggedOn = true;

    public void OnLogout(SessionID sessionId) => _isLoggedOn = false;

    public void ToAdmin(Message message, SessionID sessionId) { }

    public void ToApp(Message message, SessionID sessionId) { }

    public void OnCreate(SessionID sessionId) { }

    public void Dispose()
    {
        _acceptor.Stop(force: true);
        _acceptor.Dispose();
    }
}
