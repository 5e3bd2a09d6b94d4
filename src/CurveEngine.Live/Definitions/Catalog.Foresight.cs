namespace CurveEngine.Live;

// Resolving is heavy and pure. So other threads do it ahead of the writer, which gets the same result whether they did or not.
internal sealed partial class Catalog
{
    private Foreseen<DefinitionChange>? _changed;
    private Foreseen<Fixing[]>? _fixed;
    private volatile Catalog[]? _rolled;

    public Catalog After(DefinitionChange change, int rules)
    {
        var next = Interlocked.Exchange(ref _changed, null) is var (cause, result) && ReferenceEquals(cause, change)
            ? result
            : With(change.ApplyTo(Definitions));
        if (rules >= DefinitionLimits.JointUnknownsFromRules)
            DefinitionLimits.CheckJointUnknowns(this, next);
        return next;
    }

    public Catalog After(IReadOnlyList<Fixing> fixings) =>
        Interlocked.Exchange(ref _fixed, null) is var (cause, result) && cause.SequenceEqual(fixings) ? result : With(fixings);

    public Catalog On(Today today) =>
        _rolled?.FirstOrDefault(later => later.Curves.All(curve => later.IsOfDay(curve, today))) is { } result
            ? new(result, today, result.Portfolios)
            : new(Definitions, today, this);

    /// <summary>Throws if the change would be refused.</summary>
    public void Foresee(DefinitionChange change)
    {
        if (!ReferenceEquals(_changed?.Cause, change))
            Volatile.Write(ref _changed, new(change, With(change.ApplyTo(Definitions))));
    }

    /// <summary>Refusing the event is left to the writer.</summary>
    public void Foresee(EngineEvent next)
    {
        try
        {
            if (next is Redefinition(var change))
                Foresee(change);
            else if (next is FromFiles(_, var step))
                Foresee(step);
            else if (next is TickBatch batch && FixingsIn(batch) is { } fixings
                && _fixed?.Cause.SequenceEqual(fixings) is not true)
                Volatile.Write(ref _fixed, new([.. fixings], With(fixings)));
        }
        catch (Exception refusal) when (refusal is InputException or UnknownNameException)
        {
            // The writer finds the same, and tells the sender.
        }
    }

    /// <summary>Resolves the next day of each market that has a curve, once the first of them is that near.</summary>
    public void ForeseeRolls(long nowUnixNs, TimeSpan within)
    {
        if (_rolled is not null)
            return;
        long[] rolls = [.. Curves.Select(curve => curve.Day.Market.NextRollUnixNs(nowUnixNs)).Distinct().Order()];
        try
        {
            if (rolls is [var first, ..] && first - nowUnixNs <= within.TotalNanoseconds)
                _rolled = [.. rolls.Select(roll => new Catalog(Definitions, Today with { RolledUnixNs = roll }, this))];
        }
        catch (InputException)
        {
            // The definitions may yet change before that day.
            _rolled = [];
        }
    }

    private List<Fixing>? FixingsIn(TickBatch batch)
    {
        List<Fixing>? fixings = null;
        foreach (ref readonly var tick in batch.Ticks.AsSpan())
        {
            if (tick.FixingDate is not null)
                (fixings ??= []).Add(Fixing.Of(tick, Definitions));
        }

        return fixings;
    }

    private Catalog With(IEnumerable<Fixing> fixings) =>
        With(fixings.Aggregate(Definitions, (all, fixing) => fixing.ApplyTo(all)));

    private sealed record Foreseen<T>(T Cause, Catalog Result);
}
