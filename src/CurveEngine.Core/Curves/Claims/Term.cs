namespace CurveEngine.Pricing;

/// <summary>A claim whose factors have become slots: places in one array of discount factors, where slot 0 is 1.</summary>
internal readonly record struct Term(double Amount, int Pay, int From, int To)
{
    public double Value(double[] discounts) =>
        To == 0 ? Amount * discounts[Pay] : Amount * discounts[Pay] * discounts[From] / discounts[To];

    /// <summary>Adds a multiple of the log value's derivative in each log discount factor.</summary>
    public void Spread(double weight, double[] bySlot)
    {
        bySlot[Pay] += weight;
        if (To == 0)
            return;
        bySlot[From] += weight;
        bySlot[To] -= weight;
    }
}
