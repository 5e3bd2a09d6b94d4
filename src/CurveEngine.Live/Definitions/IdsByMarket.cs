using CurveEngine.Calibration;

namespace CurveEngine.Live;

/// <summary>
/// Gives a client's definitions the ids that <see cref="InstrumentIds"/> asks for. This happens before they are logged, so a
/// replay never renames anything.
/// </summary>
internal static class IdsByMarket
{
    public static DefineCurves WithIdsApartFrom(this DefineCurves change, Definitions known)
    {
        List<CurveRequest> requests = [];
        foreach (var request in change.Curves)
        {
            var curve = request.Definition;
            curve = curve.Renamed(InstrumentIds.Renames(curve, curve.Instruments, known.Curves));
            requests.Add(request with { Definition = curve });
            known = known.With(curve);
        }

        return new(requests);
    }

    /// <summary>Instruments that join no curve have no market, and keep their ids.</summary>
    public static DefineInstruments WithIdsApartFrom(this DefineInstruments change, Definitions known)
    {
        if (change.JoinCurves is not [var name, ..])
            return change;
        var renames = InstrumentIds.Renames(known.Curve(name), change.Instruments, known.Curves);
        return change with { Instruments = [.. change.Instruments.Select(terms => terms.Renamed(renames))] };
    }
}
