using System.CommandLine;
using CurveEngine.Calibration;
using CurveEngine.Files;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using CurveEngine.MoneyMarket;

namespace CurveEngine.Cli.Flags;

/// <summary>The flags of every command that builds a curve from a quote table.</summary>
internal sealed class CurveFlags
{
    /// <summary>Sound government bond quotes fit within about 10 bp.</summary>
    private const double PoorFitBp = 25;

    private readonly InputFlags _input;
    private readonly Option<string> _fixings;
    private readonly Option<int?>? _provisionalFixingDays;
    private readonly Option<ConvexityModel> _convexity;
    private readonly Option<int?> _minQuotes;
    private readonly FilterFlags _filter;
    private readonly FitFlags _fit;
    private readonly BootstrapFlags _bootstrap;

    /// <summary>
    /// A command that reads other quotes too passes its own <c>--side</c>, which the curve then shares. One that runs an engine
    /// has <c>--provisional-fixing-days</c> as the engine's setting.
    /// </summary>
    public CurveFlags(Command command, InputFlags input, Option<QuoteSide?>? side = null, bool isOfEngine = false)
    {
        var before = command.Options.Count;
        _input = input;
        Method = command.AddChoice<CurveMethod>(
            "--method",
            "How to build the curve: by default svensson for bonds (gsec-spline for in-gsec), and bootstrap for rates.");
        Side = side ?? command.AddSide();
        _fixings = command.AddText("--fixings", "FILE", "Past values of the index, for periods that have begun.");
        _provisionalFixingDays = isOfEngine ? null : command.AddProvisionalFixingDays();
        _convexity = command.AddFlag(
            "--convexity", "MODEL", "The adjustment of futures that give none: none, ho-lee:100bp or hull-white:100bp:0.03.",
            ConvexityModel.Parse);
        _minQuotes = command.AddCount("--min-quotes", "Build no curve from fewer quotes than this.");
        (_filter, _fit, _bootstrap) = (new(command), new(command), new(command));
        All = [.. command.Options.Skip(before)];
    }

    public Option<CurveMethod?> Method { get; }

    public Option<QuoteSide?> Side { get; }

    /// <summary>The flags that this added, for a command to refuse where it builds no curve from them.</summary>
    public Option[] All { get; }

    /// <summary>Those of <see cref="All"/> that cannot apply to the curves of a config file.</summary>
    public Option[] NotForConfig => [.. All.Where(flag => flag != _provisionalFixingDays)];

    public static IEnumerable<KeyValuePair<string, Quote>> QuotesOf(IEnumerable<QuoteRow> rows) =>
        from row in rows
        where row.Quote is not null
        select KeyValuePair.Create(row.Instrument.Id, row.Quote.GetValueOrDefault());

    public int? ProvisionalFixingDays(Invocation call) => _provisionalFixingDays is { } flag ? call.Get(flag) : null;

    /// <summary>The curve of those instruments, named after its market. It reads the files that the flags name.</summary>
    public CurveDefinition Definition(Invocation call, Market market, IEnumerable<Instrument> instruments) =>
        new(market.Name, market, [.. instruments])
        {
            Method = call.Get(Method),
            Side = call.Get(Side) ?? QuoteSide.Mid,
            Filter = _filter.Read(call),
            Fit = _fit.Read(call),
            Bootstrap = _bootstrap.Read(call, _input),
            Convexity = call.Get(_convexity) ?? ConvexityModel.None,
            Fixings = call.Get(_fixings) is { } path ? new(_input.ReadFixings(call, path).RatesPct) : Fixings.None,
            ProvisionalFixingDays = ProvisionalFixingDays(call),
            MinQuotes = call.Get(_minQuotes) ?? 0,
        };

    public CurveDefinition Definition(Invocation call, DayQuotes quotes) =>
        Definition(call, quotes.Market, quotes.Rows.Select(row => row.Instrument));

    /// <summary>Builds one day's curve, and shows its warnings.</summary>
    public CurveFit Fit(Invocation call, DayQuotes quotes) =>
        Reviewed(call, quotes, CurveFit.Of(Definition(call, quotes), quotes.Day, QuotesOf(quotes.Rows)));

    /// <summary>Shows a fit's warnings. Terms or a quote that the curve refused count as a rejected row.</summary>
    public CurveFit Reviewed(Invocation call, DayQuotes quotes, CurveFit fit)
    {
        _input.Review(call, quotes.Table.Name, fit.Warnings, quotes.RejectedBy(fit));
        if (fit.RmseBp > PoorFitBp)
        {
            call.Terminal.Warn($"the fit is {fit.RmseBp:F0} bp from its quotes: check the market and the date, "
                + "and look for callable or inflation-linked bonds that are not marked as such");
        }

        return fit;
    }
}
