namespace CurveEngine.Server;

/// <summary>What a token allows. A feed that may publish need not see anyone's positions, so neither implies the other.</summary>
[Flags]
internal enum Rights
{
    None = 0,
    Read = 1,
    Publish = 2,
    Admin = 4,
}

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
