using System.Buffers.Text;
using System.Text.Json;
using Microsoft.IdentityModel.JsonWebTokens;

namespace CurveEngine.Server;

/// <summary>Reads rights from claims, each named or at a dotted path, such as Keycloak's <c>realm_access.roles</c>.</summary>
internal static class JwtRights
{
    public static Rights Of(JsonWebToken jwt, IEnumerable<string> paths)
    {
        using var claims = JsonDocument.Parse(Base64Url.DecodeFromChars(jwt.EncodedPayload));
        return paths.SelectMany(path => At(claims.RootElement, path)).SelectMany(WordsOf)
            .Aggregate(Rights.None, (all, word) => all | Caller.RightNamed(word));
    }

    /// <summary>A name may hold dots itself, as a claim that is a URL does, or the id of a client.</summary>
    private static IEnumerable<JsonElement> At(JsonElement parent, string path) => parent.ValueKind != JsonValueKind.Object
        ? []
        : parent.EnumerateObject().SelectMany(claim =>
            claim.Name == path ? [claim.Value]
            : path.StartsWith($"{claim.Name}.", StringComparison.Ordinal) ? At(claim.Value, path[(claim.Name.Length + 1)..])
            : []);

    private static IEnumerable<string> WordsOf(JsonElement claim) => claim.ValueKind switch
    {
        JsonValueKind.String => $"{claim}".Split(' '),
        JsonValueKind.Array => claim.EnumerateArray().SelectMany(WordsOf),
        _ => [],
    };
}
