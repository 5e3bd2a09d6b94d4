using CurveEngine.Calibration;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using CurveEngine.Pricing;

namespace CurveEngine.Risk;

/// <summary>Compiles holdings onto the slots of one layout. They can be valued once it is built.</summary>
internal sealed class DiscountLayoutBuilder(IReadOnlyList<ResolvedCurve> curves, DateOnly valuationDate)
{
    private readonly ClaimCompiler<ResolvedCurve> _compiler = new();
    private readonly Dictionary<string, ResolvedCurve> _read = [];

    // The claim on 1 at each day that values are taken as of. Its slot is known only at the end.
    private readonly Dictionary<(ResolvedCurve Curve, double Day), Term[]> _asOfUnits = [];
    private readonly List<(Holding Holding, Term[]? AsOf, Term[]? AtDelivery)> _holdings = [];

    public Holding Add(Instrument given, UnitClaims claims, ResolvedCurve curve)
    {
        Func<CurveKey, ResolvedCurve> curveOf = key => Read(curve.NameOf(key));
        TermSum Compile(Claim[] list) => new(_compiler.Compile(list, curveOf), AsOfSlot: 0);
        Term[] Unit(CurveKey key, DateOnly date) => _asOfUnits.TryGetValue((curveOf(key), date.DayNumber), out var unit)
            ? unit
            : _asOfUnits[(curveOf(key), date.DayNumber)] = _compiler.Compile([new Claim(1, key.On(date))], curveOf);

        var holding = new Holding(_compiler.PlaceOf(Read(curve.Name)), claims, given)
        {
            Owned = Compile(claims.Owned),
            PerStrike = Compile(claims.PerStrike),
            Principal = Compile(claims.Principal),
            Deliverables = [.. claims.Deliverables.Select(bond => Compile(bond.Claims))],
        };
        _holdings.Add((
            holding,
            claims.Discounting is { } discounting ? Unit(discounting, valuationDate) : null,
            claims.Deliverables.Count > 0 ? Unit(CurveKey.Own, claims.End) : null));
        return holding;
    }

    public DiscountLayout Build()
    {
        var (layout, slotCount) = _compiler.Finish();
        static TermSum AsOf(TermSum sum, Term[]? unit) => sum with { AsOfSlot = unit?[0].Pay ?? 0 };
        foreach (var (holding, asOf, atDelivery) in _holdings)
        {
            (holding.Owned, holding.PerStrike) = (AsOf(holding.Owned, asOf), AsOf(holding.PerStrike, asOf));
            holding.Principal = AsOf(holding.Principal, asOf);
            for (var k = 0; k < holding.Deliverables.Length; k++)
                holding.Deliverables[k] = AsOf(holding.Deliverables[k], atDelivery);
        }

        return new DiscountLayout([.. layout.Select(one => new LayoutCurve(one.Curve, one.Days, one.FirstSlot))], slotCount);
    }

    /// <summary>Lists a curve in the layout, and after it every curve that can move it.</summary>
    private ResolvedCurve Read(string name)
    {
        if (_read.TryGetValue(name, out var known))
            return known;

        var source = _read[name] = curves.FirstOrDefault(curve => curve.Name == name)
            ?? throw new InputException($"curve '{name}' is not defined");
        _compiler.PlaceOf(source);
        foreach (var dependency in source.Links.Select(link => link.Curve).Union(source.Definition.Dependencies))
            Read(dependency);
        return source;
    }
}
