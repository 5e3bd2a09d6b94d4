using System.CommandLine;
using System.Globalization;
using CurveEngine.Cli.Flags;
using CurveEngine.GSec;
using CurveEngine.Rates;

namespace CurveEngine.Cli.GSec;

/// <summary>A flag for each of the valuation's settings. The help takes each default from the settings themselves.</summary>
internal sealed class GsecSettingFlags
{
    private static readonly GsecSettings Usual = new();

    private readonly Command _command;
    private readonly List<Func<Invocation, GsecSettings, GsecSettings>> _changes = [];

    public GsecSettingFlags(Command command)
    {
        _command = command;
        AddSelection();
        AddQuotes();
        AddCurve();
        AddClosing();
    }

    public GsecSettings Read(Invocation call)
    {
        var settings = _changes.Aggregate(Usual, (before, change) => change(call, before));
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

    private static string Help(string help, object? usual) =>
        usual is null ? $"{help}." : FormattableString.Invariant($"{help}; {usual} by default.");

    private void AddSelection()
    {
        List("--mandatory-tenors", "TENORS", "The tenors that always have a nodal point", Usual.MandatoryTenors, Tenor,
            (s, tenors) => s with { MandatoryTenors = tenors });
        Count("--nodal-min-trades", "A month's trades that qualify a nodal point", Usual.NodalMinimum.Trades, 1, int.MaxValue,
            (s, count) => s with { NodalMinimum = s.NodalMinimum with { Trades = count } });
        Number("--nodal-min-volume", "CRORE", "A month's volume that qualifies one", Usual.NodalMinimum.VolumeCrore,
            (s, crore) => s with { NodalMinimum = s.NodalMinimum with { VolumeCrore = crore } });
        Either("--nodal-rules", "Whether a bond must trade more to become nodal than to stay so", "2016", "pre-2016",
            (s, isOld) => s with { UsesPre2016Rules = isOld });
        Count("--nodal-entry-trades", "The trades to become nodal under pre-2016", Usual.NodalEntry.Trades, 1, int.MaxValue,
            (s, count) => s with { NodalEntry = s.NodalEntry with { Trades = count } });
        Number("--nodal-entry-volume", "CRORE", "The volume to become nodal under pre-2016", Usual.NodalEntry.VolumeCrore,
            (s, crore) => s with { NodalEntry = s.NodalEntry with { VolumeCrore = crore } });
        Count("--ratio-months", "The monthly ratios that the filter averages", Usual.RatioMonths, 1, 120,
            (s, count) => s with { RatioMonths = count });
        Count("--filter-trades", "Fix the filter's least trades", null, 0, int.MaxValue,
            (s, count) => s with { FilterTrades = count });
        Number("--filter-volume", "CRORE", "Fix the filter's least volume", null,
            (s, crore) => s with { FilterVolumeCrore = crore });
        Choice("--other-tenors", "The input of a tenor that is not mandatory", Usual.OtherTenors,
            (s, rule) => s with { OtherTenors = rule });
        Count("--long-tenor", "From here on, a proxy follows the nodal point before it", Usual.LongTenor, 1, 200,
            (s, tenor) => s with { LongTenor = tenor });
        Choice("--bills", "The bills of the curve", Usual.Bills, (s, choice) => s with { Bills = choice });
        Count("--cutoff-days", "The term of the auction whose cut-off is used", Usual.CutoffDays, 2, 366,
            (s, days) => s with { CutoffDays = days });
    }

    private void AddQuotes()
    {
        List("--mot-times", "TIMES", "When a quote must be tradable", Usual.MotTimes, Time,
            (s, times) => s with { MotTimes = times });
        Number("--mot-amount", "CRORE", "A tradable quote's least size", Usual.MotAmountCrore,
            (s, crore) => s with { MotAmountCrore = crore });
        Choice("--mot-size", "What that size applies to", Usual.MotSize, (s, rule) => s with { MotSize = rule });
        Number(
            "--mot-spread", "BP", "A tradable quote's widest spread", Usual.MotSpreadBp, (s, bp) => s with { MotSpreadBp = bp });
        List("--iib-mot-times", "TIMES", "The times for an indexed bond", Usual.IibMotTimes, Time,
            (s, times) => s with { IibMotTimes = times });
        Number("--iib-mot-amount", "CRORE", "The size for an indexed bond", Usual.IibMotAmountCrore,
            (s, crore) => s with { IibMotAmountCrore = crore });
    }

    private void AddCurve()
    {
        var usual = Usual.Spline;
        Add(
            _command.AddFlag(
                "--compounding", "NAME", Help("Of the spline: semiannual, annual or continuous", Names.Of(usual.Compounding)),
                text => Names.Parse<Compounding>(text, "the value")),
            (s, compounding) => s with { Spline = s.Spline with { Compounding = compounding } });
        Number("--penalty-scale", "X", "A factor on the whole penalty", usual.PenaltyScale,
            (s, scale) => s with { Spline = s.Spline with { PenaltyScale = scale } });
        List("--penalties", "WEIGHTS", "The weights of roughness, from short to long", usual.Penalties, Flag.Number,
            (s, weights) => s with { Spline = s.Spline with { Penalties = weights } });
        List("--penalty-breaks", "YEARS", "Where that weight changes", usual.PenaltyBreakYears, Flag.Number,
            (s, years) => s with { Spline = s.Spline with { PenaltyBreakYears = years } });
        Number("--tolerance", "X", "The fit stops when no rate, as a decimal, moves by more", usual.Tolerance,
            (s, most) => s with { Spline = s.Spline with { Tolerance = most } });
        Count("--max-iterations", "Of each pass of the fit", usual.MaxIterations, 1, 10_000,
            (s, count) => s with { Spline = s.Spline with { MaxIterations = count } });
        Count(
            "--max-tenor", "The curve's last point, in years", Usual.MaxTenor, 1, 100, (s, years) => s with { MaxTenor = years });
    }

    private void AddClosing()
    {
        Choice("--last-period-yield", "A yield in the last coupon period", Usual.LastPeriodYield,
            (s, rule) => s with { LastPeriodYield = rule });
        Choice("--model-yield", "A bond's yield on the curve", Usual.ModelYield, (s, rule) => s with { ModelYield = rule });
        Choice("--factor-day", "When the factors are recomputed", Usual.FactorDay, (s, day) => s with { FactorDay = day });
        Count("--factor-window-days", "The days that they look back", Usual.FactorWindowDays, 1, 366,
            (s, days) => s with { FactorWindowDays = days });
        Count("--own-factor-days", "The days of trading that give a bond its own factor", Usual.OwnFactorDays, 1, 366,
            (s, days) => s with { OwnFactorDays = days });
        Either("--floor-factor", "Whether a negative factor becomes 0", "true", "false",
            (s, isOff) => s with { FloorsFactor = !isOff });
        Count("--restart-days", "How long a restart lasts at least", Usual.RestartDays, 1, 366,
            (s, days) => s with { RestartDays = days });
        Count("--restart-lookback-days", "The working days in which a trade gives a starting spread",
            Usual.RestartLookbackDays, 0, 20, (s, days) => s with { RestartLookbackDays = days });
        Choice("--substitute-trades", "The trades that close a bond which is no input", Usual.SubstituteTrades,
            (s, rule) => s with { SubstituteTrades = rule });
    }

    private void Add<T>(Option<T> flag, Func<GsecSettings, T, GsecSettings> change) =>
        _changes.Add((call, settings) => call.Has(flag) && call.Get(flag) is { } value ? change(settings, value) : settings);

    private void Count(string name, string help, int? usual, int least, int most, Func<GsecSettings, int, GsecSettings> change) =>
        Add(_command.AddCount(name, Help(help, usual), least, most), (s, count) => change(s, count.GetValueOrDefault()));

    private void Number(string name, string unit, string help, double? usual, Func<GsecSettings, double, GsecSettings> change) =>
        Add(_command.AddFlag(name, unit, Help(help, usual), Flag.Number), change);

    private void Choice<T>(string name, string help, T usual, Func<GsecSettings, T, GsecSettings> change)
        where T : struct, Enum =>
        Add(_command.AddChoice<T>(name, Help(help, Names.Of(usual))), (s, choice) => change(s, choice.GetValueOrDefault()));

    private void List<T>(
        string name, string unit, string help, IEnumerable<T> usual, Func<string, T> parse,
        Func<GsecSettings, T[], GsecSettings> change) =>
        Add(_command.AddList(name, unit, Help(help, string.Join(',', usual)), parse), change);

    private void Either(
        string name, string help, string usual, string other, Func<GsecSettings, bool, GsecSettings> change) => Add(
        _command.AddFlag(name, $"{usual}|{other}", Help(help, usual), text => text == other
            || (text == usual ? false : throw new InputException($"the value '{text}' is not one of {usual}, {other}"))),
        change);
}
