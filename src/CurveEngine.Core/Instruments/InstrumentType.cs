namespace CurveEngine.Instruments;

/// <summary>The kinds of instrument.</summary>
public enum InstrumentType
{
    /// <summary>A fixed-coupon bond.</summary>
    Bond,

    /// <summary>A fixed-coupon note. It is priced as a bond is.</summary>
    Note,

    /// <summary>A discount bill.</summary>
    Bill,

    /// <summary>One coupon or principal payment, sold on its own.</summary>
    Strip,

    /// <summary>A floating-rate note.</summary>
    Frn,

    /// <summary>A par yield: the coupon of a notional bond priced at 100.</summary>
    Par,

    /// <summary>A deposit at simple interest, on the day count of its market's index, or else ACT/360.</summary>
    Deposit,

    /// <summary>A forward rate agreement.</summary>
    Fra,

    /// <summary>A rate or Treasury future. Its id is its contract code.</summary>
    Future,

    /// <summary>The market's standard fixed-for-floating swap.</summary>
    Swap,

    /// <summary>A swap against the compounded overnight rate.</summary>
    Ois,

    /// <summary>One payment on the maturity date. It can be held, but not quoted.</summary>
    CashFlow,
}
