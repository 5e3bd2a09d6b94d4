using CurveEngine.Calibration;
using CurveEngine.Client;
using CurveEngine.Journal;
using CurveEngine.Live;

namespace CurveEngine.Server;

internal sealed partial class CurveRenderer
{
    /// <summary>A curve of the history. Its pillars are its form's nodes or knots, since it comes without its quotes.</summary>
    public V1.Curve Render(PastCurve past)
    {
        var message = new V1.Curve
        {
            Name = _name,
            Status = Wire.Write<CurveStatus, V1.CurveStatus>(past.Status),
            Reason = past.Reason,
            Method = Wire.Write<CurveMethod, V1.CurveMethod>(past.Method),
            TicksMerged = (ulong)past.TicksMerged,
            TicksTotal = (ulong)past.TicksTotal,
            HeldQuotes = (uint)past.HeldQuotes,
            ProvisionalFixings = { past.ProvisionalFixings.Select(fixing => fixing.ToMessage()) },
        };
        if (past.Fit is not var (used, rmseBp, fittedUnixNs, curve, _))
            return message;

        (message.CurveDate, message.Model) = (Wire.Text(curve.Date), curve.ToMessage());
        (message.Used, message.RmseBp, message.FittedTimeUnixNs) = ((uint)used, rmseBp, fittedUnixNs);
        foreach (var (name, value) in curve.Form.Describe(curve.Parameters))
            message.Parameters.Add(new V1.Parameter { Name = name, Value = value });
        var pillars = curve.Form.KnotYears.DefaultIfEmpty(curve.LastYears)
            .Select(years => curve.Date.AddDays((int)Math.Round(365 * years)));
        foreach (var point in GridOf(curve, pillars))
            AddPoint(message, curve, point);
        return message;
    }
}
