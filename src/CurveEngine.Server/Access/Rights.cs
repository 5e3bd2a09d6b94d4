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
