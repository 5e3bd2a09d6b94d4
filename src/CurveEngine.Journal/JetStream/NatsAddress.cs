namespace CurveEngine.Journal;

/// <summary>A user and a password, or else a token. It is no record, so that it never prints them.</summary>
internal sealed class NatsLogin(string userOrToken, string? password)
{
    public string? User => password is null ? null : userOrToken;

    public string? Password => password;

    public string? Token => password is null ? userOrToken : null;

    /// <summary>Reads <c>USER:PASSWORD</c> or <c>TOKEN</c>.</summary>
    public static NatsLogin? Parse(string? text) => text?.Split(':', 2) switch
    {
        [var user, var secret] => new(user, secret),
        [[_, ..] token] => new(token, null),
        _ => null,
    };
}

/// <summary>A NATS server. A login that came in its URL is kept apart, out of reach of any message.</summary>
internal sealed record NatsAddress(string Url, NatsLogin? Login)
{
    private const int DefaultPort = 4222;

    public static NatsAddress Parse(string text)
    {
        var whole = text.Contains("://", StringComparison.Ordinal) ? text : $"nats://{text}";

        // The text may hold a password, or half of one, so the refusal does not repeat it.
        if (!Uri.TryCreate(whole, UriKind.Absolute, out var url)
            || url is not { Scheme: "nats" or "tls", Host: [_, ..], PathAndQuery: "" or "/", Fragment: "" })
            throw new InputException("an address is not of the form nats://HOST:PORT or tls://HOST:PORT");
        return new(
            $"{url.Scheme}://{url.Host}:{(url.Port < 0 ? DefaultPort : url.Port)}",
            NatsLogin.Parse(Uri.UnescapeDataString(url.UserInfo)));
    }

    public override string ToString() => Url;
}
