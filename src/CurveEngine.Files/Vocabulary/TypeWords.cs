using System.Text.RegularExpressions;
using CurveEngine.Files.Cells;
using CurveEngine.Instruments;

namespace CurveEngine.Files;

/// <summary>
/// What a type's name or a description says of an instrument: terms with no id, such as a bond marked inflation-linked.
/// </summary>
internal static partial class TypeWords
{
    public static readonly Instrument Bond = new("", InstrumentType.Bond);

    private static readonly WordTable<Instrument> Kinds = new(
        Row(Bond, "bond|t-bond|gilt|bund|conventional|nominal|notes bond|notes and bond|bonds note|note bond|coupon"),
        Row(new("", InstrumentType.Note), "note|t-note"),
        Row(new("", InstrumentType.Bill), "bill|t-bill|cmb|cash management bill"),
        Row(new("", InstrumentType.Strip), "strip|zero|zero coupon|principal strip|interest strip|coupon strip"),
        Row(new("", InstrumentType.Frn), "frn|floater|floating rate note"),
        Row(new("", InstrumentType.Par), "par|par yield|cmt"),
        Row(new("", InstrumentType.Deposit), "deposit|depo"),
        Row(new("", InstrumentType.Fra), "fra|forward rate agreement"),
        Row(new("", InstrumentType.Future), "future|fut"),
        Row(new("", InstrumentType.Swap), "swap|irs|interest rate swap"),
        Row(new("", InstrumentType.Ois), "ois|ois swap|sofr ois|sofr swap|overnight index swap"),
        Row(new("", InstrumentType.CashFlow), "cash flow"),
        Row(Bond with { IsCallable = true }, "callable"));

    /// <summary>Words that name the issuer, and leave the kind open.</summary>
    private static readonly HashSet<string> Issuer =
        ["us", "u", "s", "ust", "treasury", "treasuries", "govt", "government", "sovereign", "market", "based"];

    /// <summary>What a type's name says, or null if it is unknown. A name of the issuer alone gives a bond.</summary>
    public static Instrument? Find(string name) => Kinds.Find(name)
        ?? (IsLinker(name) ? Bond with { IsInflationLinked = true }
            : IsOpen(name) ? Bond
            : Kinds.Find(string.Concat(Words.In(name).Where(word => !Issuer.Contains(word)))));

    public static Instrument Parse(string name) => Find(name)
        ?? throw CellText.Bad("type", name, $"is not one of {string.Join(", ", Names.All<InstrumentType>())}, tips, callable");

    /// <summary>Whether it names a government's security, and not which kind.</summary>
    public static bool IsOpen(string name) => !Kinds.Knows(name) && Words.In(name) is [_, ..] words && words.All(Issuer.Contains);

    public static bool IsLinker(string text) => Linker().IsMatch(text);

    /// <summary>The kind that a description shows, if it is not a fixed-coupon bond.</summary>
    public static InstrumentType? InDescription(string text) => Described().Match(text) switch
    {
        { Success: false } => null,
        var match when match.Groups["bill"].Success => InstrumentType.Bill,
        var match => match.Groups["strip"].Success ? InstrumentType.Strip : InstrumentType.Frn,
    };

    private static (Instrument, string) Row(Instrument kind, string names) =>
        (kind, $"{names}|{names.Replace("|", "s|", StringComparison.Ordinal)}s");

    [GeneratedRegex(
        @"(?<!\p{L})(TIPS?|TII|UKTI|DBRE?I|OBLE?I|INFL|inflation(linked|indexed|protected)?"
        + @"|index[- _]?linked|linkers?|I/L)(?!\p{L})",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Linker();

    [GeneratedRegex(
        @"(?<!\p{L})((?<bill>T?BILLS?)|(?<strip>STRIP(S|P|PED)?)|FRNS?|FLOATER|FLOATING RATE|FLTG)(?!\p{L})",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Described();
}
