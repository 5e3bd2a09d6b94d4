using System.CommandLine;
using System.Net;
using CurveEngine.Cli.Flags;
using CurveEngine.Live;
using CurveEngine.Server;

namespace CurveEngine.Cli.Config;

/// <summary>Where a server listens and what moves its time. Each is a flag, and a setting at the top of a config file.</summary>
internal sealed class ServeFlags(Command command)
{
    public Option<int?> Port { get; } =
        command.AddCount("--port", $"The gRPC port; {ServerSettings.UsualPort} by default, and 0 takes a free one.", 0, IPEndPoint.MaxPort);

    public Option<int?> HttpPort { get; } = command.AddCount(
        "--http-port", $"The port of gRPC-Web and /healthz; {ServerSettings.UsualHttpPort} by default.", 0, IPEndPoint.MaxPort);

    public Option<IPAddress> Listen { get; } = command.AddFlag(
        "--listen", "ADDRESS", "The IP address to listen on; loopback by default.",
        text => IPAddress.TryParse(text, out var address) ? address : throw new InputException($"'{text}' is not an IP address such as 0.0.0.0"));

    public Option<bool> Insecure { get; } =
        command.AddSwitch("--insecure", "Allow --listen beyond loopback, where anyone who can connect may read and change everything.");

    public Option<EngineClock?> Clock { get; } = command.AddChoice<EngineClock>(
        "--clock", "What moves time and rolls the day: pinned with --date, feed with dated files, and else wall.");

    public Option<bool> NoGuard { get; } = command.AddSwitch("--no-guard", "Take every print, however wild.");

    public Option<int?> StaleAfter { get; } =
        command.AddCount("--stale-after-seconds", "A curve with no tick for this long is stale; 60 by default.");
}
