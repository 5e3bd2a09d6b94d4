namespace CurveEngine.Bonds;

/// <summary>How a bond's yield discounts the part of a period that runs to the next coupon.</summary>
public enum YieldConvention
{
    /// <summary>Compounded, but simple once only the last payment is left. The default for US Treasuries.</summary>
    Street,

    /// <summary>Compounded throughout. The default for gilts and Bunds.</summary>
    Compounded,

    /// <summary>Simple to the next coupon and compounded after it: the US Treasury's auction formula.</summary>
    Treasury,

    /// <summary>Compounded, but simple on ACT/365 to the business day of the last payment once only that is left.</summary>
    Final365,

    /// <summary>The same on ACT/360.</summary>
    Final360,
}
