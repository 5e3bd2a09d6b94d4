using CurveEngine.Curves;
using CurveEngine.Files;
using CurveEngine.GSec;

namespace CurveEngine.Requests;

/// <summary>Gives an indicative valuation for each update of a running G-Sec spline.</summary>
internal sealed class GsecIntraday(Call call, MarketRecords records, GsecSettings settings, string? historyPath)
{
    private LiveValuation? _valuation;

    /// <summary>Adds the valuation on the curve of that name, which is null while it is not built.</summary>
    public Report AddTo(Report report, string name, DiscountCurve? live)
    {
        if (live is null)
            return report.Add("valuation", GsecTables.Values(default, default, []));

        var curve = GsecCurve.Of(live) ?? throw new InputException($"curve '{name}' is not a gsec-spline of market in-gsec");
        if (_valuation?.Date != live.Day.TradeDate)
            _valuation = Open(live.Day.TradeDate);
        if (_valuation.Settle != live.Date)
        {
            throw new InputException(
                $"the server settles on {live.Date:O} and this run on {_valuation.Settle:O}; give both the same holidays");
        }

        return report.Add("date", _valuation.Date).Add("settlement", _valuation.Settle).Add("factors_of", _valuation.LastClose)
            .Add("valuation", GsecTables.Values(_valuation.Date, _valuation.Settle, _valuation.On(curve)));
    }

    private LiveValuation Open(DateOnly date)
    {
        using var folder = historyPath is null ? null : HistoryFolder.OpenToRead(historyPath);
        var valuation = new LiveValuation(records, folder?.Read(date, date) ?? [], settings, date);
        if (valuation.LastClose is null)
            call.Warn($"no --history holds a day before {date:O}, so the illiquidity factors are 0");
        return valuation;
    }
}
