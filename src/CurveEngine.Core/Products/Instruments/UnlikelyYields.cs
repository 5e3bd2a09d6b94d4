namespace CurveEngine.Instruments;

/// <summary>Spots a quote in the wrong unit or column, which is still a valid number.</summary>
internal static class UnlikelyYields
{
    private const int MinPct = -10;
    private const int MaxPct = 50;

    /// <summary>Null if every yield is plausible.</summary>
    public static string? Warning(IEnumerable<(string Id, double Pct)> yields)
    {
        var unlikely = yields.Where(one => one.Pct is < MinPct or > MaxPct)
            .Select(one => FormattableString.Invariant($"{one.Id} at {one.Pct:0.#} %")).ToArray();
        return unlikely.Length == 0
            ? null
            : $"unlikely yield or rate: {Names.Some(unlikely, 5)}. Check that prices are per 100, that rates are percent, "
                + "and that each is in its own column";
    }
}
