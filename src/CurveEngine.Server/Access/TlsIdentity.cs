using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace CurveEngine.Server;

/// <summary>A server's certificate with its private key, and the certificates that lead from it to a root.</summary>
internal sealed record TlsIdentity(X509Certificate2 Certificate, X509Certificate2Collection Chain)
{
    private const string ServerAuthentication = "1.3.6.1.5.5.7.3.1";

    /// <param name="certificates">PEM, with the server's own first, or PKCS #12.</param>
    /// <param name="keyPem">The private key, unless it stands with the certificates.</param>
    /// <param name="password">What the key is encrypted with.</param>
    public static TlsIdentity Read(byte[] certificates, string? keyPem, string? password)
    {
        try
        {
            var pem = Encoding.UTF8.GetString(certificates);
            var identity = pem.Contains("-----BEGIN", StringComparison.Ordinal)
                ? FromPem(pem, keyPem ?? pem, password)
                : Of(X509CertificateLoader.LoadPkcs12Collection(certificates, password));
            return identity.Checked();
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new InputException($"this is no certificate with its private key: {error.Message.TrimEnd('.')}", error);
        }
    }

    private static TlsIdentity FromPem(string pem, string keyPem, string? password)
    {
        using var own = keyPem.Contains("BEGIN ENCRYPTED", StringComparison.Ordinal)
            ? X509Certificate2.CreateFromEncryptedPem(pem, keyPem, password)
            : X509Certificate2.CreateFromPem(pem, keyPem);
        X509Certificate2Collection chain = [];
        chain.ImportFromPem(pem);

        // Windows cannot serve with a key that was only read from PEM.
        chain[0] = X509CertificateLoader.LoadPkcs12(own.Export(X509ContentType.Pkcs12), null);
        return Of(chain);
    }

    private static TlsIdentity Of(X509Certificate2Collection all) => new(
        all.FirstOrDefault(one => one.HasPrivateKey) ?? throw new InputException("there is no private key"),
        [.. all.Where(one => !one.HasPrivateKey)]);

    private TlsIdentity Checked()
    {
        if (Certificate.NotAfter < DateTime.Now)
            throw new InputException($"the certificate expired on {Certificate.NotAfter.ToUniversalTime():yyyy-MM-dd}");
        var usage = Certificate.Extensions.OfType<X509EnhancedKeyUsageExtension>().FirstOrDefault();
        return usage is not null && usage.EnhancedKeyUsages[ServerAuthentication] is null
            ? throw new InputException("the certificate is not for server authentication")
            : this;
    }
}
