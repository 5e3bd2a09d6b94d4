using System.CommandLine;
using CurveEngine.Cli.Flags;
using CurveEngine.Files;
using CurveEngine.Risk;

namespace CurveEngine.Cli.Config;

/// <summary>Reads the curves, portfolios and settings of a config file.</summary>
/// <param name="call">The run that reads it.</param>
/// <param name="input">That run's flags. Its <c>--strict</c> holds for every table.</param>
/// <param name="config">The file.</param>
internal sealed class ConfigReader(Invocation call, InputFlags input, ConfigFile config)
{
    public Setup Read()
    {
        var flags = new Command("config");
        var (serve, date, settle) = (new ServeFlags(flags), flags.AddDate("--date", ""), flags.AddDate("--settle", ""));
        var top = config.Parse(call, config.Root, flags, "curves", "portfolios", "fix");
        var day = Located(config.Root, () => InputFlags.DayOf(top.Get(date), top.Get(settle)));
        return new([.. config.List("curves").Select(Curve)], [.. config.List("portfolios").Select(Portfolio)], day)
        {
            Settings = (top, serve),
            Config = config,
        };
    }

    /// <summary>The flags that say how to read a section's table. The day is the whole file's.</summary>
    private static InputFlags ReaderFlags(Command flags)
    {
        var reader = new InputFlags(flags);
        foreach (var flag in flags.Options.Where(flag => flag.Name is "--date" or "--settle" or "--strict").ToArray())
            flags.Options.Remove(flag);
        return reader;
    }

    private CurveSource Curve(ConfigValue section)
    {
        var flags = new Command("curve");
        var (name, discounting, under) =
            (flags.AddText("--name", "", ""), flags.AddText("--discount-curve", "", ""), flags.AddText("--spread-over", "", ""));
        var reader = ReaderFlags(flags);
        var (settings, feed) = (new CurveFlags(flags, reader), new FeedFlags(flags));
        var own = config.Parse(call, section, flags, "quotes");
        var (file, lineOf) = config.Table(section, "quotes", reader.Reading(own));
        var table = Located(section, () => QuoteFile.Read(file));
        table = table with
        {
            Rows = [.. table.Rows.Select(row => row with { Line = lineOf(row.Line) })],
            Rejected = [.. table.Rejected.Select(row => row with { Line = lineOf(row.Line) })],
        };
        input.Review(call, table.Name, table.Warnings, table.Rejected);
        return Located(section, () =>
        {
            var definition = settings.Definition(
                own, reader.Market(own), table.Rows.Select(row => row.Instrument).DistinctBy(terms => terms.Id));
            definition = definition with
            {
                Name = own.Get(name) ?? definition.Name,
                DiscountCurve = own.Get(discounting),
                SpreadOver = own.Get(under),
                Feed = feed.Read(own),
            };
            definition.Validate();
            return new CurveSource(definition, table);
        });
    }

    private PortfolioDefinition Portfolio(ConfigValue section)
    {
        var flags = new Command("portfolio");
        var (name, curve, reader) =
            (flags.AddText("--name", "", ""), flags.AddText("--default-curve", "", ""), ReaderFlags(flags));
        flags.Options.Remove(flags.Options.Single(flag => flag.Name == "--holidays"));
        var own = config.Parse(call, section, flags, "positions");
        var (file, lineOf) = config.Table(section, "positions", reader.Reading(own));
        var table = Located(section, () => PositionFile.Read(file));
        table =
            new(table.Name, table.Rows, [.. table.Rejected.Select(row => row with { Line = lineOf(row.Line) })], table.Warnings);
        input.Review(call, table.Name, table.Warnings, table.Rejected);
        return Setup.PortfolioOf(own.Get(name) ?? SetupFlags.UsualPortfolio, table) with { DefaultCurve = own.Get(curve) };
    }

    private T Located<T>(ConfigValue section, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException error)
        {
            throw config.Fault(section, error.Message);
        }
    }
}
