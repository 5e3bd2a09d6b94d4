using CurveEngine.Cli.Reports;
using CurveEngine.Cli.Serving;
using CurveEngine.Client;
using CurveEngine.Files;
using CurveEngine.GSec;

namespace CurveEngine.Cli.GSec;

/// <summary>Prints an indicative valuation for each update of a server's G-Sec spline.</summary>
internal sealed record GsecWatch(Invocation Call, MarketRecords Records, GsecSettings Settings, string? HistoryPath)
{
    private const double MostUpdatesPerSecond = 10;

    public async Task RunAsync(ServerLink link, string name, LiveScreen screen, int? count, CancellationToken stop)
    {
        LiveValuation? valuation = null;
        var request = new V1.SubscribeRequest { Curves = { name }, MaxUpdatesPerSecond = MostUpdatesPerSecond };
        await foreach (var update in link.Client.SubscribeAsync(request, stop))
        {
            var message = update.Curves[0];
            var report = new Report().Add("status", message.Status).Add("reason", Wire.OrNull(message.Reason));
            if (message.Model?.ToCurve() is { } live)
            {
                var curve =
                    GsecCurve.Of(live) ?? throw new InputException($"curve '{name}' is not a gsec-spline of market in-gsec");
                if (valuation?.Date != live.Day.TradeDate)
                    valuation = Open(live.Day.TradeDate);
                if (valuation.Settle != live.Date)
                {
                    throw new InputException(
                        $"the server settles on {live.Date:O} and this run on {valuation.Settle:O}; give both the same holidays");
                }

                report.Add("date", valuation.Date).Add("settlement", valuation.Settle).Add("factors_of", valuation.LastClose)
                    .Add("valuation", GsecTables.Values(valuation.Date, valuation.Settle, valuation.On(curve)));
            }
            else
            {
                report.Add("valuation", GsecTables.Values(default, default, []));
            }

            screen.Show(report);
            if (--count == 0)
                return;
        }
    }

    private LiveValuation Open(DateOnly date)
    {
        using var folder = HistoryPath is null ? null : HistoryFolder.OpenToRead(HistoryPath);
        var valuation = new LiveValuation(Records, folder?.Read(date, date) ?? [], Settings, date);
        if (valuation.LastClose is null)
            Call.Terminal.Warn($"no --history holds a day before {date:O}, so the illiquidity factors are 0");
        return valuation;
    }
}
