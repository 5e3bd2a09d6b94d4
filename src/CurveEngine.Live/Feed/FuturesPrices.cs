namespace CurveEngine.Live;

/// <summary>The latest price of each Treasury future, by the contract's own code.</summary>
internal sealed class FuturesPrices
{
    private readonly Dictionary<string, double> _byCode = [];
    private Dictionary<string, double>? _frozen;
    private long _version;

    public void Set(string code, double? price)
    {
        if (price is { } given)
            _byCode[code] = given;
        else
            _byCode.Remove(code);
        _version++;
    }

    /// <summary>Becomes a copy of those, with no allocation unless there are more contracts.</summary>
    public void Take(FuturesPrices prices)
    {
        if (_version == prices._version)
            return;
        (_version, _frozen) = (prices._version, null);
        _byCode.Clear();
        foreach (var (code, price) in prices._byCode)
            _byCode[code] = price;
    }

    public IReadOnlyDictionary<string, double> Freeze() => _frozen ??= new(_byCode);
}
