namespace CurveEngine.Files;

/// <summary>The names that each column goes by. The first is ours, and an earlier one wins where a file has two.</summary>
internal static class ColumnNames
{
    public static readonly string[] Id =
    [
        "id", "cusip", "isin", "instrument id", "security id", "identifier", "ticker", "symbol", "contract", "code", "instrument",
        "security", "name",
    ];

    public static readonly string[] Type = ["type", "instrument type", "security type", "kind", "product"];
    public static readonly string[] Coupon = ["coupon", "coupon pct", "coupon rate", "cpn", "cpn rate"];
    public static readonly string[] Maturity =
        ["maturity", "maturity date", "mat date", "mat", "mty", "matures", "redemption date", "end date", "end", "tenor", "term"];
    public static readonly string[] Start = ["start", "start date", "effective date"];
    public static readonly string[] Dated = ["dated", "dated date", "accrual start", "interest accrual date"];
    public static readonly string[] FirstCoupon = ["first_coupon", "first coupon date", "first interest payment date"];
    public static readonly string[] Frequency = ["frequency", "freq", "coupon frequency", "coupons per year"];
    public static readonly string[] Settle = ["settle", "settlement", "settle date", "settlement date"];
    public static readonly string[] Convexity = ["convexity_bp", "convexity bps", "convexity adjustment bp"];
    public static readonly string[] Margin = ["margin_bp", "margin bps", "quoted margin bp"];
    public static readonly string[] CallDate = ["call_date", "first call date", "first call"];
    public static readonly string[] Callable = ["callable", "is callable"];
    public static readonly string[] InflationLinked =
        ["inflation_linked", "is inflation linked", "inflation indexed", "index linked", "tips"];

    public static readonly string[] Date =
        ["date", "trade date", "quote date", "price date", "as of", "as of date", "observation date"];
    public static readonly string[] Time =
        ["time", "timestamp", "trade time", "date time", "quote time", "time utc", "timestamp utc"];

    public static readonly string[] Price =
    [
        "price", "clean price", "clean", "px", "mid price", "last price", "close price", "closing price", "settlement price",
        "last sale price",
    ];

    /// <summary>A single value that is a price or a rate, as the instrument is quoted.</summary>
    public static readonly string[] Level = ["mid", "px mid", "last", "px last", "close", "quote"];

    public static readonly string[] Bid = ["bid", "bid price", "px bid", "bid px"];
    public static readonly string[] Ask =
        ["ask", "asked", "offer", "ask price", "asked price", "offer price", "px ask", "ask px"];
    public static readonly string[] Rate =
        ["rate", "rate pct", "discount rate", "discount rate pct", "swap rate", "par rate", "mid rate"];
    public static readonly string[] BidRate = ["bid_rate"];
    public static readonly string[] AskRate = ["ask_rate", "offer rate"];
    public static readonly string[] Yield =
        ["yield", "yield pct", "ytm", "yld", "yield to maturity", "mid yield", "par yield", "last sale yield"];
    public static readonly string[] BidYield = ["bid_yield"];
    public static readonly string[] AskYield = ["ask_yield", "asked yield", "offer yield"];

    public static readonly string[] AnyQuote =
        [.. Price, .. Level, .. Bid, .. Ask, .. Rate, .. BidRate, .. AskRate, .. Yield, .. BidYield, .. AskYield];
}
