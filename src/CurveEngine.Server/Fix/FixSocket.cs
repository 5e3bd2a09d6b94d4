using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;

namespace CurveEngine.Server;

/// <summary>Connects to a venue.</summary>
internal static class FixSocket
{
    public static async Task<Stream> ConnectAsync(FixSettings settings, CancellationToken cancellation)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(settings.Host, settings.Port, cancellation);
            var plain = new NetworkStream(socket, ownsSocket: true);
            if (settings.Tls is not { } tls)
                return plain;

            var secure = new SslStream(plain);
            await secure.AuthenticateAsClientAsync(OptionsOf(settings.Host, tls), cancellation);
            return secure;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    private static SslClientAuthenticationOptions OptionsOf(string host, FixTls tls)
    {
        var options = new SslClientAuthenticationOptions { TargetHost = host };
        if (tls.Certificate is { } own)
            options.ClientCertificateContext = SslStreamCertificateContext.Create(own, null, offline: true);
        if (tls.Roots is { } roots)
        {
            options.CertificateChainPolicy = new()
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                RevocationMode = X509RevocationMode.NoCheck,
            };
            options.CertificateChainPolicy.CustomTrustStore.AddRange(roots);
        }

        return options;
    }
}
