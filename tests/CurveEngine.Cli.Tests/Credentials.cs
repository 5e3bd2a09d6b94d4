using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace CurveEngine.Cli.Tests;

/// <summary>A folder with a fresh root, a loopback certificate two steps below it, and keys for a desk and a feed.</summary>
internal sealed class Credentials : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("curve-engine-");

    public Credentials()
    {
        using var root = Issue("root", null, isAuthority: true);
        using var middle = Issue("middle", root, isAuthority: true);
        using var server = Issue("server", middle, isAuthority: false);
        using var key = server.GetECDsaPrivateKey();
        using var middleAlone = X509CertificateLoader.LoadCertificate(middle.RawData);
        File.WriteAllText(this["ca.pem"], root.ExportCertificatePem());
        File.WriteAllLines(this["server.pem"], [server.ExportCertificatePem(), middle.ExportCertificatePem()]);
        File.WriteAllText(this["server.key"], key?.ExportPkcs8PrivateKeyPem());
        File.WriteAllBytes(
            this["server.p12"], new X509Certificate2Collection { middleAlone, server }.Export(X509ContentType.Pkcs12) ?? []);

        var feedKey = RandomNumberGenerator.GetHexString(32);
        File.WriteAllLines(this["keys.txt"], [$"desk read {DeskKey}", $"feed publish {feedKey}"]);
        File.WriteAllLines(this["desk.token"], [DeskKey]);
        File.WriteAllLines(this["feed.token"], [feedKey]);
    }

    public string DeskKey { get; } = RandomNumberGenerator.GetHexString(32);

    public string[] ServeFlags =>
        ["--tls-cert", this["server.pem"], "--tls-key", this["server.key"], "--api-keys", this["keys.txt"]];

    public string this[string name] => Path.Combine(_folder.FullName, name);

    public void Dispose() => _folder.Delete(recursive: true);

    private static X509Certificate2 Issue(string name, X509Certificate2? issuer, bool isAuthority)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}-{Guid.NewGuid():N}", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(
            isAuthority ? X509BasicConstraintsExtension.CreateForCertificateAuthority() : names.Build());
        if (issuer is null)
            return request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        using var issued = request.Create(issuer, issuer.NotBefore, issuer.NotAfter, [1]);
        return issued.CopyWithPrivateKey(key);
    }
}
