using System.Runtime.InteropServices;
using CurveEngine.Markets;

namespace CurveEngine.Pricing;

/// <summary>
/// Turns claims on any number of curves into terms, with one slot for each curve and day that they read. Slots are numbered as
/// they come, and <see cref="Finish"/> puts them in order of curve and day.
/// </summary>
internal sealed class ClaimCompiler<TCurve> where TCurve : class
{
    private readonly List<(TCurve Curve, Dictionary<double, int> Slots)> _curves = [];
    private readonly List<Term[]> _compiled = [];
    private readonly Dictionary<(int Pay, int From, int To), double> _netAmounts = [];
    private int _slotCount = 1;

    /// <summary>A curve's place in the layout, which lists it from now on, even if nothing reads it.</summary>
    public int PlaceOf(TCurve curve)
    {
        for (var place = 0; place < _curves.Count; place++)
        {
            if (_curves[place].Curve == curve)
                return place;
        }

        _curves.Add((curve, []));
        return _curves.Count - 1;
    }

    /// <summary>The terms mean nothing until <see cref="Finish"/> has renumbered them in place.</summary>
    public Term[] Compile(IReadOnlyList<Claim> claims, Func<CurveKey, TCurve> curveOf)
    {
        if (claims.Count == 0)
            return [];

        // From one claim to the next, each factor nearly always keeps its key.
        (CurveKey Key, Dictionary<double, int> Slots)? pay = null, from = null, to = null;
        int Slot(CurveDay factor, ref (CurveKey Key, Dictionary<double, int> Slots)? last)
        {
            if (factor.Curve is not { } key)
                return 0;
            if (!ReferenceEquals(last?.Key, key))
                last = (key, _curves[PlaceOf(curveOf(key))].Slots);
            ref var slot = ref CollectionsMarshal.GetValueRefOrAddDefault(last.Value.Slots, factor.Day, out var isKnown);
            return isKnown ? slot : slot = _slotCount++;
        }

        var (terms, mayCancel) = (new Term[claims.Count], false);
        for (var i = 0; i < terms.Length; i++)
        {
            var claim = claims[i];
            terms[i] = new(claim.Amount, Slot(claim.Pay, ref pay), Slot(claim.From, ref from), Slot(claim.To, ref to));
            mayCancel |= terms[i].To != 0 && (terms[i].Pay == 0 || pay?.Slots == to?.Slots);
        }

        _compiled.Add(mayCancel ? Netted(terms) : terms);
        return _compiled[^1];
    }

    /// <summary>The days of each curve that some term still reads, in rising order, and the number of slots in all.</summary>
    public ((TCurve Curve, double[] Days, int FirstSlot)[] Curves, int SlotCount) Finish()
    {
        var isRead = new bool[_slotCount];
        foreach (var terms in _compiled)
        {
            foreach (var (_, pay, from, to) in terms)
                isRead[pay] = isRead[from] = isRead[to] = true;
        }

        var (final, next) = (new int[_slotCount], 1);
        var layout = new (TCurve Curve, double[] Days, int FirstSlot)[_curves.Count];
        foreach (var (place, (curve, slots)) in _curves.Index())
        {
            layout[place] = (curve, [.. slots.Where(slot => isRead[slot.Value]).Select(slot => slot.Key)], next);
            Array.Sort(layout[place].Days);
            foreach (var day in layout[place].Days)
                final[slots[day]] = next++;
        }

        foreach (var terms in _compiled)
        {
            foreach (ref var term in terms.AsSpan())
                term = new(term.Amount, final[term.Pay], final[term.From], final[term.To]);
        }

        return (layout, next);
    }

    // Growth that is discounted from its end, on the curve that projects it, is a payment at its start. So the periods of such a
    // floating leg cancel, and only its two ends are left.
    private Term[] Netted(Term[] terms)
    {
        _netAmounts.Clear();
        foreach (var (amount, pay, from, to) in terms)
        {
            var slots = pay != 0 && pay == to ? (from, 0, 0) : (pay, from, to);
            CollectionsMarshal.GetValueRefOrAddDefault(_netAmounts, slots, out _) += amount;
        }

        var count = 0;
        foreach (var ((pay, from, to), amount) in _netAmounts)
        {
            if (amount != 0)
                terms[count++] = new(amount, pay, from, to);
        }

        return count == terms.Length ? terms : terms[..count];
    }
}
