namespace CurveEngine.GSec;

/// <summary>A number of trades and their face value, or the least of both that a rule asks for.</summary>
internal readonly record struct Turnover(int Trades, double VolumeCrore)
{
    /// <summary>Lets a sum or a product of decimals meet the limit that it equals on paper.</summary>
    public const double Slack = 1e-9;

    public static Turnover operator +(Turnover left, Turnover right) =>
        new(left.Trades + right.Trades, left.VolumeCrore + right.VolumeCrore);

    public static Turnover Of(IReadOnlyCollection<Trade> trades) => new(trades.Count, trades.Sum(trade => trade.AmountCrore));

    public bool Meets(Turnover limit) => Trades >= limit.Trades && VolumeCrore >= limit.VolumeCrore - Slack;

    public override string ToString() =>
        FormattableString.Invariant($"{Trades} trade{(Trades == 1 ? "" : "s")} and {VolumeCrore:0.##} crore");
}
