using CurveEngine.Calibration;

namespace CurveEngine.Risk;

/// <summary>A curve that a portfolio reads, the days that it reads it on, in rising order, and the slot of the first.</summary>
internal sealed record LayoutCurve(ResolvedCurve Source, double[] Days, int FirstSlot)
{
    public string Name => Source.Name;
}

/// <summary>
/// The layout of a portfolio's discount factors: one slot for each curve and day, after slot 0, which is always 1. It lists
/// every curve that can move the portfolio, also one that only its curves read. Immutable.
/// </summary>
internal sealed record DiscountLayout(LayoutCurve[] Curves, int SlotCount)
{
    /// <summary>An array for every slot's discount factor, all 1 so far.</summary>
    public double[] NewDiscounts()
    {
        var discounts = new double[SlotCount];
        Array.Fill(discounts, 1);
        return discounts;
    }

    /// <summary>The discount factors of those curves that are there, each slid from its own date to the layout's.</summary>
    public double[] Discounts(CurveSet curves, CurveSet? fallback = null)
    {
        var discounts = NewDiscounts();
        foreach (var (source, days, firstSlot) in Curves)
        {
            if ((curves.Find(source.Name) ?? fallback?.Find(source.Name)) is not { } curve)
                continue;
            var slideDays = source.Date.DayNumber - curve.Date.DayNumber;
            for (var i = 0; i < days.Length; i++)
                discounts[firstSlot + i] = Math.Exp(curve.LogDiscountOnDay(days[i] - slideDays));
        }

        return discounts;
    }
}
