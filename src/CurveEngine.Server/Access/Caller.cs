namespace CurveEngine.Server;

/// <summary>Whoever a token stands for.</summary>
/// <param name="Name">A key's name or a JWT's subject. It is no secret.</param>
/// <param name="Rights">What it was given.</param>
/// <param name="Expiry">When that ends.</param>
internal sealed record Caller(string Name, Rights Rights, DateTimeOffset? Expiry = null)
{
    /// <summary>The caller of a server that asks for no tokens.</summary>
    public static Caller Anyone { get; } = new("anyone", Rights.Admin);

    public static Rights RightNamed(string word) => word switch
    {
        "read" => Rights.Read,
        "publish" => Rights.Publish,
        "admin" => Rights.Admin,
        _ => Rights.None,
    };

    public bool HasAny(Rights enough) => (Rights & (enough | Rights.Admin)) != 0;
}
