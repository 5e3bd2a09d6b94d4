using System.Globalization;
using System.Text.RegularExpressions;
using CurveEngine.Dates;
using CurveEngine.Files.Cells;
using CurveEngine.Files.Tables;
using CurveEngine.Instruments;

namespace CurveEngine.Files;

/// <summary>The columns that give an instrument's terms, in a quote table or a positions file.</summary>
internal sealed partial class TermsColumns(Table table)
{
    private static readonly Dictionary<string, Instrument> Kinds = KindsByName();

    private readonly Column? _type = table.Column(ColumnNames.Type);
    private readonly RateColumn _coupon = RateColumn.OfCoupons(table, table.Column(ColumnNames.Coupon));
    private readonly Column? _maturity = table.Column(ColumnNames.Maturity);
    private readonly Column? _start = table.Column(ColumnNames.Start);
    private readonly Column? _dated = table.Column(ColumnNames.Dated);
    private readonly Column? _firstCoupon = table.Column(ColumnNames.FirstCoupon);
    private readonly Column? _frequency = table.Column(ColumnNames.Frequency);
    private readonly Column? _settle = table.Column(ColumnNames.Settle);
    private readonly Column? _convexity = table.Column(ColumnNames.Convexity);
    private readonly Column? _margin = table.Column(ColumnNames.Margin);
    private readonly Column? _callDate = table.Column(ColumnNames.CallDate);
    private readonly Column? _callable = table.Column(ColumnNames.Callable);
    private readonly Column? _inflationLinked = table.Column(ColumnNames.InflationLinked);

    public Column? Id { get; } = table.Column(ColumnNames.Id);

    /// <summary>Whether some maturity is a tenor of ten years or more.</summary>
    public bool ReachesTenYears =>
        table.Sample.Any(record => record.Text(_maturity) is { } text && TenorText.Parse(text) is { Months: >= 120 });

    /// <summary>Checks terms, and gives them an id if they have none.</summary>
    public static Instrument Named(Instrument terms)
    {
        if (terms.Id.Length > 0)
            return terms.Validated();
        if (terms.Type == InstrumentType.Future)
            throw new InputException("id is missing: a future needs its contract code, such as SR3H25");
        return (terms with { Id = terms.IdFromTerms() }).Validated();
    }

    /// <summary>An instrument with no id and only what the type's name says, such as a bond marked inflation-linked.</summary>
    public static Instrument Kind(string name) =>
        Kinds.GetValueOrDefault(Header.Key(name))
        ?? throw CellText.Bad("type", name, $"is not one of {string.Join(", ", Names.All<InstrumentType>())}, tips, callable");

    /// <summary>What the row's type says, or null if it is unknown.</summary>
    public Instrument? KindOf(Record record) => Kinds.GetValueOrDefault(Header.Key(record.Text(_type) ?? "bond"));

    /// <summary>The terms as written: not yet checked, and with an empty id if the row has none.</summary>
    public Instrument Read(Record record)
    {
        var fra = FraPeriod().Match(record.Text(_maturity) ?? "");
        var kind = Kind(record.Text(_type) ?? (fra.Success ? "fra" : "bond"));
        var callDate = record.FutureDate(_callDate);
        var terms = kind with
        {
            Id = record.Id(Id) ?? "",
            CouponPct = _coupon.Pct(record),
            Maturity = fra.Success ? null : record.DateOrTenor(_maturity),
            Start = record.DateOrTenor(_start),
            Dated = record.Date(_dated),
            FirstCoupon = record.Date(_firstCoupon),
            Frequency = Frequency(record),
            Settle = record.Date(_settle),
            ConvexityBp = record.Number(_convexity),
            MarginBp = record.Number(_margin),
            CallDate = callDate,
            IsCallable = record.Flag(_callable) || kind.IsCallable || callDate is not null,
            IsInflationLinked = record.Flag(_inflationLinked) || kind.IsInflationLinked,
        };
        return fra.Success ? WithFraPeriod(terms, fra) : terms;
    }

    private static Instrument WithFraPeriod(Instrument terms, Match period)
    {
        int Months(string part) => int.Parse(period.Groups[part].ValueSpan, CultureInfo.InvariantCulture);
        if (terms.Type != InstrumentType.Fra)
            throw CellText.Bad("maturity", period.Value, $"is a FRA's period, but the type is {Names.Of(terms.Type)}");
        if (Months("end") <= Months("start"))
            throw CellText.Bad("maturity", period.Value, "does not end after it starts");
        var (start, end) = (Tenor.FromMonths(Months("start")), Tenor.FromMonths(Months("end")));
        return terms with { Start = terms.Start ?? start, Maturity = end };
    }

    private int? Frequency(Record record) => record.Text(_frequency) is not { } text ? null : Header.Key(text) switch
    {
        "annual" or "annually" or "yearly" or "a" => 1,
        "semiannual" or "semiannually" or "semi" or "sa" or "s" => 2,
        "quarterly" or "q" => 4,
        "monthly" or "m" => 12,
        _ => NumberText.TryParse(text) is >= 0 and <= 12 and var count && double.IsInteger(count)
            ? count == 0 ? null : (int)count
            : throw CellText.Bad("frequency", text, "is not 1, 2, 3, 4, 6 or 12"),
    };

    private static Dictionary<string, Instrument> KindsByName()
    {
        var kinds = new Dictionary<string, Instrument>();
        void Add(Instrument kind, params string[] names)
        {
            foreach (var key in names.Select(Header.Key))
                kinds[key] = kinds[key + "s"] = kind;
        }

        foreach (var type in Enum.GetValues<InstrumentType>())
            Add(new("", type), Names.Of(type));
        var bond = kinds["bond"];
        Add(bond, "t-bond", "treasury bond", "market based bond", "gilt", "bund", "conventional");
        Add(kinds["note"], "t-note", "treasury note", "market based note");
        Add(kinds["bill"], "t-bill", "treasury bill", "market based bill", "cmb");
        Add(kinds["strip"], "zero", "zero coupon");
        Add(kinds["frn"], "floater", "floating rate note", "market based frn");
        Add(kinds["par"], "par yield", "cmt");
        Add(kinds["deposit"], "depo");
        Add(kinds["future"], "fut");
        Add(kinds["swap"], "irs");
        Add(bond with { IsInflationLinked = true }, "tips", "linker", "index-linked", "inflation-linked");
        Add(bond with { IsCallable = true }, "callable");
        return kinds;
    }

    [GeneratedRegex(@"^(?<start>[0-9]{1,3})[mM]? ?[xX×] ?(?<end>[0-9]{1,3})[mM]?$")]
    private static partial Regex FraPeriod();
}
