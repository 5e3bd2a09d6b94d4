namespace CurveEngine.Live;

/// <summary>Walks outwards from one of a list of instruments that is in order of maturity, the nearer side first.</summary>
/// <param name="years">Each one's time to maturity.</param>
/// <param name="place">Where it starts.</param>
internal struct Neighbours(double[] years, int place)
{
    /// <summary>Bounds the search in a large market where few instruments tick.</summary>
    private const int MaxSteps = 1_000;

    private int _left = place - 1;
    private int _right = place + 1;

    public int Current { get; private set; }

    /// <summary>Yields differ more between one and two years than between 20 and 21, so distance is a ratio.</summary>
    public static double Ratio(double years, double otherYears) =>
        (1 + Math.Max(years, otherYears)) / (1 + Math.Min(years, otherYears));

    public readonly Neighbours GetEnumerator() => this;

    public bool MoveNext()
    {
        if ((_left < 0 && _right == years.Length) || _right - _left > MaxSteps)
            return false;
        var goesLeft = _right == years.Length
            || (_left >= 0 && (1 + years[place]) * (1 + years[place]) <= (1 + years[_left]) * (1 + years[_right]));
        Current = goesLeft ? _left-- : _right++;
        return true;
    }
}
