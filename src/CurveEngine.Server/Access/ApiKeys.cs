using System.Security.Cryptography;
using System.Text;

namespace CurveEngine.Server;

/// <summary>
/// The keys that a server accepts. It keeps only their hashes, so the time of a look-up tells nothing of a key.
/// </summary>
internal sealed class ApiKeys
{
    public const int MinKeyLength = 20;

    private const string Hashed = "sha256:";

    private readonly Dictionary<string, Caller> _byHash = [];

    /// <summary>
    /// Reads lines of <c>NAME RIGHTS KEY</c>. An error quotes no word of them, since any may be a misplaced key.
    /// </summary>
    public ApiKeys(string text, string origin)
    {
        foreach (var (index, line) in text.Split('\n', StringSplitOptions.TrimEntries).Index())
        {
            if (line.Length > 0 && line[0] != '#' && Add(line) is { } fault)
                throw new InputException($"{origin}, line {index + 1}: {fault}");
        }

        if (_byHash.Count == 0)
            throw new InputException($"{origin}: there is no key");
    }

    public Caller? Find(string key) => _byHash.GetValueOrDefault(HashOf(key));

    private static string HashOf(string key) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(key)));

    private string? Add(string line)
    {
        if (line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries) is not [var name, var words, var key])
            return "three words are expected, as in 'desk read,publish KEY'";
        Rights[] rights = [.. words.Split(',').Select(Caller.RightNamed)];
        if (rights.Contains(Rights.None))
            return "the second word must list rights from read, publish and admin, with commas between";
        if (key.Length < MinKeyLength || key.AsSpan().ContainsAnyExceptInRange('!', '~'))
            return $"a key is at least {MinKeyLength} ASCII characters; 'openssl rand -hex 32' makes one";

        var hash = key.StartsWith(Hashed, StringComparison.Ordinal) ? key[Hashed.Length..].ToUpperInvariant() : HashOf(key);
        if (hash.Length != 2 * SHA256.HashSizeInBytes || !hash.All(char.IsAsciiHexDigit))
            return $"64 hexadecimal digits must follow '{Hashed}'";
        return _byHash.TryAdd(hash, new(name, rights.Aggregate((all, one) => all | one))) ? null : "an earlier line has this key";
    }
}
