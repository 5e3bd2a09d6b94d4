namespace CurveEngine.Bonds;

/// <summary>A bond's price, yield and risk at one quote. Prices are per 100 of face.</summary>
public sealed record BondMeasures
{
    internal BondMeasures()
    {
    }

    /// <summary>The price without accrued interest.</summary>
    public double Clean { get; internal init; }

    /// <summary>Accrued interest; negative in an ex-dividend period.</summary>
    public double Accrued { get; internal init; }

    /// <summary>What the buyer pays.</summary>
    public double Dirty => Clean + Accrued;

    /// <summary>The yield by the bond's convention. For a US bill, the bond-equivalent yield.</summary>
    public double YieldPct { get; internal init; }

    /// <summary>The mean time of the cash flows in years, weighted by present value.</summary>
    public double MacaulayDuration { get; internal init; }

    /// <summary>The dirty price's relative fall per unit of yield, in years.</summary>
    public double ModifiedDuration { get; internal init; }

    /// <summary>The dirty price's relative second derivative in yield, in years squared.</summary>
    public double Convexity { get; internal init; }

    /// <summary>The price gained per 1 bp fall in yield.</summary>
    public double Dv01 => Dirty * ModifiedDuration / 10_000;

    /// <summary>A bill's other rates; null for anything else.</summary>
    public BillRates? Bill { get; internal init; }
}
