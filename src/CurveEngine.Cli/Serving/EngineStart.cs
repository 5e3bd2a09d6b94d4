using CurveEngine.Calibration;
using CurveEngine.Cli.Flags;
using CurveEngine.Files;
using CurveEngine.Instruments;
using CurveEngine.Journal;
using CurveEngine.Live;
using CurveEngine.Risk;

namespace CurveEngine.Cli.Serving;

/// <summary>
/// Gives an engine what a <see cref="Setup"/> defines, as the same events that a client would send. After a restart it gives only
/// what has changed in the files since they were last loaded, and nothing that would undo a client's work.
/// </summary>
internal sealed class EngineStart(LiveEngine engine, Invocation call, InputFields input, FilesLoaded before, int loadings)
{
    private readonly Dictionary<string, LoadedCurve> _curves = new(before.Curves);
    private readonly Dictionary<string, PortfolioDefinition> _portfolios = new(before.Portfolios);

    public static async Task LoadAsync(LiveEngine engine, Setup setup, Invocation call, InputFields input)
    {
        var (_, (before, loadings)) = await engine.ReadAsync(state => (state.Files, state.Loadings), call.Cancellation);
        await new EngineStart(engine, call, input, before, loadings).LoadAsync(setup);
    }

    /// <summary>Definitions hold lists, so they are compared by their stored form.</summary>
    private static bool AreSame<T>(T one, T? other) =>
        other is not null && Codec.EncodeRecord(one).AsSpan().SequenceEqual(Codec.EncodeRecord(other));

    /// <summary>Strikes and dates get filled in, so a portfolio is known again by its ids and sizes.</summary>
    private static bool HoldSame(PortfolioDefinition one, PortfolioDefinition? other) => other is not null
        && one.Positions.Select(held => (held.Id, held.Size)).SequenceEqual(other.Positions.Select(held => (held.Id, held.Size)));

    private async Task LoadAsync(Setup setup)
    {
        CurveDefinition[] changed = [.. setup.Curves.Select(curve => curve.Definition).Where(curve => !IsLoaded(curve))];
        if (changed.Length > 0)
            await SendAsync(new Redefinition(new DefineCurves(changed.Select(WithJoined))));

        // A curve that a client has deleted stays deleted.
        foreach (var curve in setup.Curves.Where(curve => Running(curve.Definition.Name) is not null))
            await LoadQuotesAsync(curve);
        foreach (var portfolio in setup.Portfolios.Where(one => !AreSame(one, before.Portfolios.GetValueOrDefault(one.Name))))
            await LoadAsync(portfolio);
        if (engine.Log is not NoLog && new FilesLoaded(_curves, _portfolios) is var loaded && !AreSame(loaded, before))
            await SendAsync(loaded);
    }

    private bool IsLoaded(CurveDefinition curve) => AreSame(curve, before.Curves.GetValueOrDefault(curve.Name)?.Definition);

    private CurveDefinition? Running(string curve) => engine.Current.Catalog.Definitions.Curves.Find(one => one.Name == curve);

    /// <summary>Instruments that clients added to a running curve stay in it.</summary>
    private CurveDefinition WithJoined(CurveDefinition curve)
    {
        if (Running(curve.Name) is not { } running || running.Market.Name != curve.Market.Name)
            return curve;
        var ofFiles = curve.Instruments.Concat(before.Curves.GetValueOrDefault(curve.Name)?.Definition.Instruments ?? []);
        Instrument[] joined = [.. running.Instruments.ExceptBy(ofFiles.Select(terms => terms.Id), terms => terms.Id)];
        return joined.Length == 0
            ? curve
            : curve with { Instruments = [.. curve.Instruments, .. joined], Method = curve.ChosenMethod };
    }

    private async Task LoadQuotesAsync(CurveSource curve)
    {
        var source = engine.Current.Catalog.Curve(curve.Definition.Name);
        var members = source.Terms.Select(terms => terms.Id).ToHashSet();
        QuoteRow[] quoted = [.. curve.QuotedRows(source.Day.Day).Where(row => members.Contains(row.Instrument.Id))];
        var quotes = quoted.DistinctBy(row => row.Instrument.Id)
            .ToDictionary(row => row.Instrument.Id, row => row.Quote.GetValueOrDefault());
        var now = _curves[source.Name] = new(curve.Definition, quoted.FirstOrDefault()?.Date ?? curve.Table.Date, quotes);
        var rows = await NewerRowsAsync(curve, quoted, now, now.QuoteDate ?? source.Day.TradeDate);
        var rejected = curve.RejectedBy(source, await RefusalsAsync(rows, Path.GetFileName(curve.Table.Name)));

        // Terms are judged when they are first loaded. A bond that has matured since then must not stop a restart.
        var judged = IsLoaded(curve.Definition) ? source.Rejected(refusals: null).Select(one => one.Id).ToHashSet() : [];
        input.Review(
            call,
            curve.Table.Name,
            [.. rows.Length > 0 ? curve.DateWarnings(source.Day.Day) : [], .. source.Warnings],
            [.. rejected.Where(row => !judged.Contains(row.Id))]);
    }

    /// <summary>Sends the rows' quotes, and returns why each that the book did not take was refused, by id.</summary>
    private async Task<Dictionary<string, string>> RefusalsAsync(QuoteRow[] rows, string source)
    {
        if (rows.Length == 0)
            return [];
        var outcome = await SendAsync(new TickBatch([.. rows.Select(row => new Tick(row.Instrument.Id, row.Quote))], source));
        return outcome.Rejects.Concat(outcome.HeldBack).DistinctBy(one => one.Id).ToDictionary(one => one.Id, one => one.Reason);
    }

    /// <summary>The prices that are new in the file, but for those whose instrument has ticked on their day or since.</summary>
    private async Task<QuoteRow[]> NewerRowsAsync(CurveSource curve, QuoteRow[] rows, LoadedCurve now, DateOnly date)
    {
        var (_, book) =
            await engine.ReadAsync(state => now.Quotes.Keys.ToDictionary(id => id, state.Book.LatestOf), call.Cancellation);
        var old = before.Curves.GetValueOrDefault(curve.Definition.Name);
        Quote? Old(QuoteRow row) => old?.Quotes.TryGetValue(row.Instrument.Id, out var quote) is true ? quote : null;
        bool IsOvertaken(QuoteRow row) => book[row.Instrument.Id] is { } latest
            && (latest.Quote is null || (latest.Quote != Old(row) && latest.Quote != row.Quote))
            && curve.Definition.Market.TradeDateAt(latest.TimeUnixNs) >= date;

        // What the book refused last time may suit the curve's new settings.
        bool IsNew(QuoteRow row) =>
            Old(row) != now.Quotes[row.Instrument.Id] || old?.QuoteDate != now.QuoteDate || book[row.Instrument.Id] is null;
        var byFate = rows.Where(IsNew).ToLookup(IsOvertaken);
        if (byFate[true].Any())
        {
            var ids = Names.Some(byFate[true].Select(row => row.Instrument.Id), 3);
            call.Terminal.Note($"{curve.Table.Name}: the journal has newer ticks of {ids}, which stand; "
                + "publish the file to put its prices in their place");
        }

        return [.. byFate[false]];
    }

    private async Task LoadAsync(PortfolioDefinition portfolio)
    {
        var running = engine.Current.Catalog.Definitions.Portfolios.Find(one => one.Name == portfolio.Name);
        if (running is not null && !HoldSame(running, before.Portfolios.GetValueOrDefault(portfolio.Name)))
        {
            // Nothing says whether the new file includes the clients' trades, so merging could count them twice.
            if (HoldSame(running, portfolio))
            {
                _portfolios[portfolio.Name] = portfolio;
                return;
            }

            Doubt($"portfolio '{portfolio.Name}' has been changed both in its file and on the server, and stays as the "
                + $"server had it; `portfolio {portfolio.Name} --set FILE` puts the file in its place");
            return;
        }

        await SendAsync(new Redefinition(new DefinePortfolio(_portfolios[portfolio.Name] = portfolio)));
        var unpriced = engine.Current.Catalog.Portfolio(portfolio.Name).Unpriced.Except(portfolio.Unread).ToArray();
        var causes = Names.Some(unpriced.Select(one => $"{one.Id} ({one.Reason})"), 3);
        if (unpriced.Length > 0)
            Doubt($"portfolio '{portfolio.Name}' is incomplete: {causes}");
    }

    private void Doubt(string message) => call.Terminal.Warn(input.IsStrict(call) ? throw new InputException(message) : message);

    private async Task<Outcome> SendAsync(EngineEvent step) =>
        (await engine.SubmitAsync(new FromFiles(loadings, step), call.Cancellation)).Outcome;
}
