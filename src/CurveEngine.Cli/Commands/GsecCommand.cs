using CurveEngine.Cli.Serving;
using CurveEngine.Client;

namespace CurveEngine.Cli.Commands;

/// <summary><c>gsec</c>, which can also follow a server's curve.</summary>
internal sealed class GsecCommand : RequestCommand
{
    private const double MaxUpdatesPerSecond = 10;

    private readonly GsecRequest _request;
    private readonly Field<string> _watch;
    private readonly Field<int?> _count;
    private readonly ServerFlags _server;

    public GsecCommand(GsecRequest request)
        : base(request)
    {
        _request = request;
        _watch = this.AddText("--watch", "CURVE", "Print indicative prices on each update of this curve of a server.");
        _count = this.AddCount("--count", "Stop watching after this many, the current one included.");
        _server = new(this, streams: true);
    }

    public override Task RunAsync(Invocation call)
    {
        call.RequireFor(_watch, _count, _server.Url);
        if (call.Get(_watch) is not { } curve)
            return base.RunAsync(call);

        var valuation = _request.Intraday(call, _watch);
        return ConcurrentLoops.RunAsync(call.Cancellation, stop =>
            ServerLink.UseAsync(_server.Read(call), link => WatchAsync(call, link, curve, valuation, stop), stop));
    }

    private async Task WatchAsync(Invocation call, ServerLink link, string name, GsecIntraday valuation, CancellationToken stop)
    {
        var (screen, left) = (new LiveScreen(call, Output), call.Get(_count));
        var request = new V1.SubscribeRequest { Curves = { name }, MaxUpdatesPerSecond = MaxUpdatesPerSecond };
        await foreach (var update in link.Client.SubscribeAsync(request, stop))
        {
            var curve = update.Curves[0];
            var report = new Report().Add("status", curve.Status).Add("reason", Wire.OrNull(curve.Reason));
            screen.Show(valuation.AddTo(report, name, curve.Model?.ToCurve()));
            if (--left == 0)
                return;
        }
    }
}
