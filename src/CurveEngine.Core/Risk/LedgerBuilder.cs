using System.Runtime.InteropServices;
using CurveEngine.Calibration;
using CurveEngine.Instruments;
using CurveEngine.Pricing;
using Term = CurveEngine.Pricing.ClaimTable.Term;

namespace CurveEngine.Risk;

/// <summary>Compiles holdings onto slots. Slots are numbered as they come, and put in order of day at the end.</summary>
internal sealed class LedgerBuilder(IReadOnlyList<ResolvedCurve> curves, DateOnly valuationDate)
{
    private readonly List<(ResolvedCurve Source, Dictionary<double, int> Slots)> _read = [];
    private readonly List<Holding> _holdings = [];
    private int _slotCount = 1;

    public Holding Add(Instrument given, UnitClaims claims, ResolvedCurve curve)
    {
        var own = PlaceOf(curve.Name);
        var discounter = claims.IsCollateralised ? PlaceOf(curve.Definition.DiscountCurve ?? curve.Name) : own;
        Line Compile(Claim[] list, DateOnly? asOf)
        {
            if (own == discounter && Array.Exists(list, claim => claim.ToDay is not null))
                list = Claim.Net(list.Select(claim => claim.OnOneCurve()));
            var terms = new Term[list.Length];
            for (var i = 0; i < list.Length; i++)
            {
                var claim = list[i];
                terms[i] = new(claim.Amount, Slot(discounter, claim.PayDay), Slot(own, claim.FromDay), Slot(own, claim.ToDay));
            }

            return new Line(terms.Length == 0 ? [] : terms, Slot(discounter, asOf?.DayNumber));
        }

        DateOnly? asOf = claims.IsMargined ? null : valuationDate;
        _holdings.Add(new Holding(own, claims, given)
        {
            Owned = Compile(claims.Owned, asOf),
            PerStrike = Compile(claims.PerStrike, asOf),
            Principal = Compile(claims.Principal, asOf),
            Deliverables = [.. claims.Deliverables.Select(bond => Compile(bond.Claims, claims.End))],
        });
        return _holdings[^1];
    }

    /// <summary>Renumbers the slots of every holding that was added.</summary>
    public Ledger Build()
    {
        var (final, layout, next) = (new int[_slotCount], new List<LedgerCurve>(), 1);
        foreach (var (source, slots) in _read)
        {
            layout.Add(new LedgerCurve(source, [.. slots.Keys.Order()], next));
            foreach (var day in layout[^1].Days)
                final[slots[day]] = next++;
        }

        Line Renumbered(Line line)
        {
            foreach (ref var term in line.Terms.AsSpan())
                term = new(term.Amount, final[term.Pay], final[term.From], final[term.To]);
            return line with { AsOfSlot = final[line.AsOfSlot] };
        }

        foreach (var holding in _holdings)
        {
            (holding.Owned, holding.PerStrike) = (Renumbered(holding.Owned), Renumbered(holding.PerStrike));
            holding.Principal = Renumbered(holding.Principal);
            for (var k = 0; k < holding.Deliverables.Length; k++)
                holding.Deliverables[k] = Renumbered(holding.Deliverables[k]);
        }

        return new Ledger([.. layout], _slotCount);
    }

    private int PlaceOf(string name)
    {
        for (var place = 0; place < _read.Count; place++)
        {
            if (_read[place].Source.Name == name)
                return place;
        }

        var source = curves.FirstOrDefault(curve => curve.Name == name)
            ?? throw new InputException($"curve '{name}' is not defined");
        var added = _read.Count;
        _read.Add((source, []));
        foreach (var dependency in source.Definition.Dependencies)
            PlaceOf(dependency);
        return added;
    }

    private int Slot(int curve, double? day)
    {
        if (day is not { } given)
            return 0;
        ref var slot = ref CollectionsMarshal.GetValueRefOrAddDefault(_read[curve].Slots, given, out var isKnown);
        return isKnown ? slot : slot = _slotCount++;
    }
}
