using System.Globalization;
using CurveEngine.GSec;
using CurveEngine.Rates;

namespace CurveEngine.Requests;

/// <summary>A field for each of the valuation's settings. The help takes each default from the settings themselves.</summary>
internal sealed class GsecSettingFields
{
    private static readonly GsecSettings Default = new();

    private readonly FieldSet _fields;
    private readonly List<Func<Call, GsecSettings, GsecSettings>> _changes = [];

    public GsecSettingFields(FieldSet fields)
    {
        _fields = fields;
        AddSelection();
        AddQuotes();
        AddCurve();
        AddClosing();
    }

    public GsecSettings Read(Call call)
    {
        var settings = _changes.Aggregate(Default, (before, change) => change(call, before));
        settings.Validate();
        return settings;
    }

    public static TimeOnly Time(string text)
    {
        string[] formats = ["H:mm", "H:mm:ss", "h:mmtt", "h:mm tt", "h:mm:ss tt"];
        if (!TimeOnly.TryParseExact(text.Trim(), formats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var time))
            throw new InputException($"'{text}' is not a time such as 14:30");
        return time >= GsecSettings.EarliestTime
            ? time
            : throw new InputException($"'{text}' is before the market opens; write an afternoon time as 14:30 or 2:30PM");
    }

    private static int Tenor(string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var tenor) && tenor is >= 1 and <= 100
            ? tenor
            : throw new InputException($"'{text}' is not a whole number from 1 to 100");

    private static string Help(string help, object? byDefault) =>
        byDefault is null ? $"{help}." : FormattableString.Invariant($"{help}; {byDefault} by default.");

    private void AddSelection()
    {
        List("--mandatory-tenors", "TENORS", "The tenors that always have a nodal point", Default.MandatoryTenors, Tenor,
            (s, tenors) => s with { MandatoryTenors = tenors });
        Count("--nodal-min-trades", "A month's trades that qualify a nodal point", Default.NodalMinimum.Trades, 1, int.MaxValue,
            (s, count) => s with { NodalMinimum = s.NodalMinimum with { Trades = count } });
        Number("--nodal-min-volume", "CRORE", "A month's volume that qualifies one", Default.NodalMinimum.VolumeCrore,
            (s, crore) => s with { NodalMinimum = s.NodalMinimum with { VolumeCrore = crore } });
        Either("--nodal-rules", "Whether a bond must trade more to become nodal than to stay so", "2016", "pre-2016",
            (s, isOld) => s with { UsesPre2016Rules = isOld });
        Count("--nodal-entry-trades", "The trades to become nodal under pre-2016", Default.NodalEntry.Trades, 1, int.MaxValue,
            (s, count) => s with { NodalEntry = s.NodalEntry with { Trades = count } });
        Number("--nodal-entry-volume", "CRORE", "The volume to become nodal under pre-2016", Default.NodalEntry.VolumeCrore,
            (s, crore) => s with { NodalEntry = s.NodalEntry with { VolumeCrore = crore } });
        Count("--ratio-months", "The monthly ratios that the filter averages", Default.RatioMonths, 1, 120,
            (s, count) => s with { RatioMonths = count });
        Count("--filter-trades", "Fix the filter's least trades", null, 0, int.MaxValue,
            (s, count) => s with { FilterTrades = count });
        Number("--filter-volume", "CRORE", "Fix the filter's least volume", null,
            (s, crore) => s with { FilterVolumeCrore = crore });
        Choice("--other-tenors", "The input of a tenor that is not mandatory", Default.OtherTenors,
            (s, rule) => s with { OtherTenors = rule });
        Count("--long-tenor", "From here on, a proxy follows the nodal point before it", Default.LongTenor, 1, 200,
            (s, tenor) => s with { LongTenor = tenor });
        Choice("--bills", "The bills of the curve", Default.Bills, (s, choice) => s with { Bills = choice });
        Count("--cutoff-days", "The term of the auction whose cut-off is used", Default.CutoffDays, 2, 366,
            (s, days) => s with { CutoffDays = days });
    }

    private void AddQuotes()
    {
        List("--mot-times", "TIMES", "When a quote must be tradable", Default.MotTimes, Time,
            (s, times) => s with { MotTimes = times });
        Number("--mot-amount", "CRORE", "A tradable quote's least size", Default.MotAmountCrore,
            (s, crore) => s with { MotAmountCrore = crore });
        Choice("--mot-size", "What that size applies to", Default.MotSize, (s, rule) => s with { MotSize = rule });
        Number("--mot-spread", "BP", "A tradable quote's widest spread", Default.MotSpreadBp,
            (s, bp) => s with { MotSpreadBp = bp });
        List("--iib-mot-times", "TIMES", "The times for an indexed bond", Default.IibMotTimes, Time,
            (s, times) => s with { IibMotTimes = times });
        Number("--iib-mot-amount", "CRORE", "The size for an indexed bond", Default.IibMotAmountCrore,
            (s, crore) => s with { IibMotAmountCrore = crore });
    }

    private void AddCurve()
    {
        var spline = Default.Spline;
        Add(
            _fields.AddField(
                "--compounding", "NAME", Help("Of the spline: semiannual, annual or continuous", Names.Of(spline.Compounding)),
                text => Names.Parse<Compounding>(text, "the value")),
            (s, compounding) => s with { Spline = s.Spline with { Compounding = compounding } });
        Number("--penalty-scale", "X", "A factor on the whole penalty", spline.PenaltyScale,
            (s, scale) => s with { Spline = s.Spline with { PenaltyScale = scale } });
        List("--penalties", "WEIGHTS", "The weights of roughness, from short to long", spline.Penalties, Literal.Number,
            (s, weights) => s with { Spline = s.Spline with { Penalties = weights } });
        List("--penalty-breaks", "YEARS", "Where that weight changes", spline.PenaltyBreakYears, Literal.Number,
            (s, years) => s with { Spline = s.Spline with { PenaltyBreakYears = years } });
        Number("--tolerance", "X", "The fit stops when no rate, as a decimal, moves by more", spline.Tolerance,
            (s, max) => s with { Spline = s.Spline with { Tolerance = max } });
        Count("--max-iterations", "Of each pass of the fit", spline.MaxIterations, 1, 10_000,
            (s, count) => s with { Spline = s.Spline with { MaxIterations = count } });
        Count("--max-tenor", "The curve's last point, in years", Default.MaxTenor, 1, 100,
            (s, years) => s with { MaxTenor = years });
    }

    private void AddClosing()
    {
        Choice("--last-period-yield", "A yield in the last coupon period", Default.LastPeriodYield,
            (s, rule) => s with { LastPeriodYield = rule });
        Choice("--model-yield", "A bond's yield on the curve", Default.ModelYield, (s, rule) => s with { ModelYield = rule });
        Choice("--factor-day", "When the factors are recomputed", Default.FactorDay, (s, day) => s with { FactorDay = day });
        Count("--factor-window-days", "The days that they look back", Default.FactorWindowDays, 1, 366,
            (s, days) => s with { FactorWindowDays = days });
        Count("--own-factor-days", "The days of trading that give a bond its own factor", Default.OwnFactorDays, 1, 366,
            (s, days) => s with { OwnFactorDays = days });
        Either("--floor-factor", "Whether a negative factor becomes 0", "true", "false",
            (s, isOff) => s with { FloorsFactor = !isOff });
        Count("--restart-days", "How long a restart lasts at least", Default.RestartDays, 1, 366,
            (s, days) => s with { RestartDays = days });
        Count("--restart-lookback-days", "The working days in which a trade gives a starting spread",
            Default.RestartLookbackDays, 0, 20, (s, days) => s with { RestartLookbackDays = days });
        Choice("--substitute-trades", "The trades that close a bond which is no input", Default.SubstituteTrades,
            (s, rule) => s with { SubstituteTrades = rule });
    }

    private void Add<T>(Field<T> field, Func<GsecSettings, T, GsecSettings> change) =>
        _changes.Add((call, settings) => call.Has(field) && call.Get(field) is { } value ? change(settings, value) : settings);

    private void Count(
        string name, string help, int? byDefault, int min, int max, Func<GsecSettings, int, GsecSettings> change) =>
        Add(_fields.AddCount(name, Help(help, byDefault), min, max), (s, count) => change(s, count.GetValueOrDefault()));

    private void Number(
        string name, string unit, string help, double? byDefault, Func<GsecSettings, double, GsecSettings> change) =>
        Add(_fields.AddField(name, unit, Help(help, byDefault), Literal.Number, FieldType.Number), change);

    private void Choice<T>(string name, string help, T byDefault, Func<GsecSettings, T, GsecSettings> change)
        where T : struct, Enum =>
        Add(_fields.AddChoice<T>(name, Help(help, Names.Of(byDefault))), (s, choice) => change(s, choice.GetValueOrDefault()));

    private void List<T>(
        string name, string unit, string help, IEnumerable<T> byDefault, Func<string, T> parse,
        Func<GsecSettings, T[], GsecSettings> change) =>
        Add(_fields.AddList(name, unit, Help(help, string.Join(',', byDefault)), parse), change);

    private void Either(
        string name, string help, string byDefault, string other, Func<GsecSettings, bool, GsecSettings> change) => Add(
        _fields.AddField(name, $"{byDefault}|{other}", Help(help, byDefault), text => text == other
            || (text == byDefault ? false : throw new InputException($"the value '{text}' is not one of {byDefault}, {other}"))),
        change);
}
