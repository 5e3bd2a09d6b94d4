using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.IdentityModel.Tokens;

namespace CurveEngine.Server;

/// <summary>
/// Reads the keys that check a JWT's signature: a PEM public key or certificate, a JWK set, or a shared secret.
/// </summary>
internal static partial class JwtKeys
{
    private const int MinSecretBytes = 32;

    public static IReadOnlyList<SecurityKey> Read(string text, string origin)
    {
        try
        {
            return Read(text.Trim()) is [_, ..] keys ? keys : throw new InputException($"{origin}: there is no signing key");
        }
        catch (Exception error) when (error is ArgumentException or CryptographicException)
        {
            // The library's message may quote the text.
            throw new InputException($"{origin}: an RSA or EC public key or a certificate in PEM, a JWK set, "
                + $"or a secret of at least {MinSecretBytes} characters with no spaces is expected");
        }
    }

    private static SecurityKey[] Read(string text)
    {
        if (text.StartsWith('{'))
            return [.. new JsonWebKeySet(text).GetSigningKeys()];
        if (text.Contains("-----BEGIN CERTIFICATE", StringComparison.Ordinal))
        {
            using var certificate = X509Certificate2.CreateFromPem(text);
            return [PublicKey(PemEncoding.WriteString("PUBLIC KEY", certificate.PublicKey.ExportSubjectPublicKeyInfo()))];
        }

        if (text.Contains("-----", StringComparison.Ordinal))
            return [PublicKey(text)];

        // A public key in some other form must never pass for a secret: anyone could then sign tokens.
        return text.Length < MinSecretBytes || text.Any(letter => letter is <= ' ' or > '~') || DerInBase64().IsMatch(text)
            ? throw new ArgumentException("The text is no secret.", nameof(text))
            : [new SymmetricSecurityKey(Encoding.ASCII.GetBytes(text))];
    }

    /// <summary>How a PEM's body starts: a certificate, RSA or P-521; secp256k1; P-256; P-384; Ed25519; Ed448.</summary>
    [GeneratedRegex("^(MI[GHI]|MFYw|MFkw|MHYw|MCow|MEMw)")]
    private static partial Regex DerInBase64();

    private static SecurityKey PublicKey(string pem)
    {
        try
        {
            using var rsa = RSA.Create();
            rsa.ImportFromPem(pem);
            return new RsaSecurityKey(rsa.ExportParameters(includePrivateParameters: false));
        }
        catch (Exception error) when (error is ArgumentException or CryptographicException)
        {
            var curve = ECDsa.Create();
            curve.ImportFromPem(pem);
            return new ECDsaSecurityKey(curve);
        }
    }
}
