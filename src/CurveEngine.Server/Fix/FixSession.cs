using System.Text;
using QuickFix;
using QuickFix.Fields;
using QuickFix.Logger;
using QuickFix.Store;

namespace CurveEngine.Server;

/// <summary>
/// QuickFIX/n's session protocol for one connection: bytes in, bytes out. Its owner brings the socket, so that one loop does
/// everything with no lock, TLS is checked as the platform checks it, and a stop is prompt.
/// </summary>
internal sealed class FixSession : IApplicationExt, IResponder, ILogFactory, ILog
{
    private const int MaxMessageBytes = 8 << 20;
    private const string NoReason = "no reason is given";

    private readonly FixSettings _settings;
    private readonly Host _host;
    private readonly Session _session;
    private readonly Parser _parser = new();
    private readonly StringBuilder _outgoing = new();
    private string _incoming = "";
    private int _unparsedBytes;

    public FixSession(FixSettings settings)
    {
        _settings = settings;

        // QuickFIX/n keeps sessions in a static table. The qualifier is never sent.
        var id = new SessionID(
            "FIX.4.4", settings.SenderCompId, settings.SenderSubId ?? "", "",
            settings.TargetCompId, settings.TargetSubId ?? "", "", Guid.NewGuid().ToString());
        var (all, own) = (new SessionSettings(), new SettingsDictionary());
        own.SetString(SessionSettings.CONNECTION_TYPE, "initiator");
        own.SetLong(SessionSettings.HEARTBTINT, settings.HeartbeatSeconds);
        own.SetBool(SessionSettings.NON_STOP_SESSION, true);
        own.SetBool(SessionSettings.RESET_ON_LOGON, true);
        own.SetBool(SessionSettings.PERSIST_MESSAGES, false);
        own.SetBool(SessionSettings.USE_DATA_DICTIONARY, false);
        all.Set(id, own);
        _host = new(this, all);
        _host.Start();
        _session = Session.LookupSession(id) ?? throw new InvalidOperationException("QuickFIX/n made no session.");
        _session.SessionDataDictionary.CheckFieldsHaveValues = false;
        _session.SessionDataDictionary.CheckFieldsOutOfOrder = false;
        _session.SetResponder(this);
    }

    /// <summary>A snapshot or a refresh, with its SendingTime.</summary>
    public event Action<MarketDataMessage, long>? MarketData;

    /// <summary>The request, if the venue names it, and the cause.</summary>
    public event Action<string?, string>? Rejected;

    /// <summary>A message that is of no use, and why.</summary>
    public event Action<string>? Ignored;

    public bool IsLoggedOn => _session.IsLoggedOn;

    /// <summary>Why the connection must end; null while it may go on.</summary>
    public string? End { get; private set; }

    /// <summary>Returns whether a whole message came.</summary>
    public bool Receive(ReadOnlySpan<byte> bytes)
    {
        var any = false;
        try
        {
            _unparsedBytes += bytes.Length;
            _parser.AddToStream(bytes);
            while (End is null && _parser.ReadFixMessage(out var text))
            {
                (_incoming, _unparsedBytes, any) = (text, 0, true);
                _session.Next(text);
            }
        }
        catch (Exception error) when (error is QuickFIXException or FormatException or OverflowException or ArgumentException)
        {
            End ??= $"a message is garbled: {error.Message}";
        }

        if (_unparsedBytes > MaxMessageBytes)
            End ??= $"the venue sent {MaxMessageBytes:N0} bytes with no whole FIX message";
        return any;
    }

    /// <summary>Logs on, sends heartbeats and test requests, and notices silence.</summary>
    public void KeepAlive() => _session.Next();

    public void Send(Message message) => _session.Send(message);

    public void LogOut()
    {
        _session.Logout();
        _session.Next();
    }

    public byte[] TakeOutgoing()
    {
        var bytes = Encoding.Latin1.GetBytes(_outgoing.ToString());
        _outgoing.Clear();
        return bytes;
    }

    public void Close() => _host.Dispose();

    /// <summary>With no data dictionary, the fields of a repeating group look like repeats.</summary>
    void IApplicationExt.FromEarlyIntercept(Message message, SessionID sessionId)
    {
        message.RepeatedTags.Clear();
        if (TypeOf(message) == MsgType.LOGOUT)
            End ??= $"the venue {(IsLoggedOn ? "logged out" : "refused the logon")}: {Field(message, Tags.Text) ?? NoReason}";
    }

    void IApplication.ToAdmin(Message message, SessionID sessionId)
    {
        switch (TypeOf(message))
        {
            case MsgType.LOGON:
                if (_settings.Username is { } username)
                    message.SetField(new Username(username));
                if (_settings.Password is { } password)
                    message.SetField(new Password(password));
                break;

            // Venues fill a gap in market data with nothing, and only new snapshots make the books right again.
            case MsgType.RESEND_REQUEST:
                End ??= "a message was lost, as its sequence number shows";
                break;
            case MsgType.REJECT:
                End ??= $"a message breaks the session's rules: {Field(message, Tags.Text)}"
                    + (Field(message, Tags.RefTagID) is { } tag ? $" (tag {tag})" : "");
                break;
            case MsgType.LOGOUT when Field(message, Tags.Text) is { } cause:
                End ??= cause;
                break;
        }
    }

    void IApplication.FromAdmin(Message message, SessionID sessionId)
    {
        if (TypeOf(message) == MsgType.REJECT)
            Rejected?.Invoke(null, CauseOf(message, Tags.SessionRejectReason));
    }

    void IApplication.FromApp(Message message, SessionID sessionId)
    {
        switch (TypeOf(message))
        {
            case (MsgType.MARKET_DATA_SNAPSHOT_FULL_REFRESH or MsgType.MARKET_DATA_INCREMENTAL_REFRESH) and var type:
                var sent = DateTime.SpecifyKind(message.Header.GetDateTime(Tags.SendingTime), DateTimeKind.Utc);
                MarketData?.Invoke(new(_incoming, type == MsgType.MARKET_DATA_SNAPSHOT_FULL_REFRESH), UnixTime.Ns(sent));
                break;
            case MsgType.MARKET_DATA_REQUEST_REJECT:
                Rejected?.Invoke(Field(message, Tags.MDReqID), CauseOf(message, Tags.MDReqRejReason));
                break;
            case MsgType.BUSINESS_MESSAGE_REJECT:
                Rejected?.Invoke(Field(message, Tags.BusinessRejectRefID), CauseOf(message, Tags.BusinessRejectReason));
                break;
            case MsgType.NEWS or MsgType.TRADING_SESSION_STATUS or MsgType.SECURITY_STATUS:
                break;
            case var other:
                Ignored?.Invoke($"messages of type {other} are not read");
                break;
        }
    }

    bool IResponder.Send(string text)
    {
        _outgoing.Append(text);
        return true;
    }

    void IResponder.Disconnect() => End ??= "the session ended";

    /// <summary>QuickFIX/n gives the cause of a disconnection to its log alone.</summary>
    void ILog.OnEvent(string text)
    {
        if (text.Split(" disconnecting: ", 2) is [_, var cause])
            End ??= cause;
    }

    ILog ILogFactory.Create(SessionID sessionId) => this;

    ILog ILogFactory.CreateNonSessionLog() => this;

    void IApplication.ToApp(Message message, SessionID sessionId) { }

    void IApplication.OnCreate(SessionID sessionId) { }

    void IApplication.OnLogon(SessionID sessionId) { }

    void IApplication.OnLogout(SessionID sessionId) { }

    void ILog.OnIncoming(string text) { }

    void ILog.OnOutgoing(string text) { }

    void ILog.Clear() { }

    void IDisposable.Dispose() { }

    private static string? TypeOf(Message message) => Field(message.Header, Tags.MsgType);

    private static string? Field(FieldMap fields, int tag) => fields.IsSetField(tag) ? fields.GetString(tag) : null;

    private static string CauseOf(Message reject, int reasonTag) =>
        Field(reject, Tags.Text) ?? (reasonTag, Field(reject, reasonTag)) switch
        {
            (Tags.MDReqRejReason, "0") => "unknown symbol",
            (Tags.MDReqRejReason, "3") => "insufficient permissions",
            (Tags.MDReqRejReason, "5") => "unsupported depth",
            (Tags.MDReqRejReason, "8") => "unsupported entry type",
            (_, { } code) => $"reason {code} in tag {reasonTag}",
            _ => NoReason,
        };

    /// <summary>Only an initiator can make a session. This one has no sockets of its own.</summary>
    private sealed class Host(FixSession owner, SessionSettings settings)
        : AbstractInitiator(owner, new MemoryStoreFactory(), settings, owner, new QuickFix.FIX44.MessageFactory())
    {
        protected override void OnStart() { }

        protected override bool OnPoll(double timeout) => false;

        protected override void OnStop() { }

        protected override void DoConnect(Session session, SettingsDictionary settings) { }
    }
}
