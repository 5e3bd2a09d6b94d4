using CurveEngine.Cli.Config;
using CurveEngine.Cli.Flags;
using CurveEngine.Files;
using CurveEngine.Live;

namespace CurveEngine.Cli.Serving;

/// <summary>Gives a new engine what a <see cref="Setup"/> defines, as the same events that a client would send.</summary>
internal static class EngineStart
{
    public static async Task LoadAsync(this LiveEngine engine, Setup setup, Invocation call, InputFlags input)
    {
        await engine.RedefineAsync(new DefineCurves(setup.Curves.Select(curve => curve.Definition)), call.Cancellation);
        foreach (var curve in setup.Curves)
        {
            // A row that no curve can use, such as an inflation-linked bond, is only excluded: its quote is no fault.
            var source = engine.Current.Curve(curve.Definition.Name).Snapshot.Source;
            var unusable = source.Terms.Where((_, index) => source.Instruments[index] is null).Select(terms => terms.Id).ToHashSet();
            QuoteRow[] rows = [.. curve.QuotedRows(source.Day.Day)];
            var batch = new TickBatch([.. rows.Select(row => new Tick(row.Instrument.Id, row.Quote))], Path.GetFileName(curve.Table.Name));
            var rejects = (await engine.SubmitAsync(batch, call.Cancellation)).Outcome.Rejects.Where(reject => !unusable.Contains(reject.Id));
            input.Review(
                call,
                curve.Table.Name,
                [.. curve.DateWarnings(source.Day.Day), .. source.Warnings],
                [.. rejects.Select(one => new RejectedRow(one.Id, rows[one.Index].Line, one.Reason))]);
        }

        foreach (var portfolio in setup.Portfolios)
        {
            await engine.RedefineAsync(new DefinePortfolio(portfolio), call.Cancellation);
            var unpriced = engine.Current.Portfolio(portfolio.Name).Totals.Portfolio.Unpriced.Except(portfolio.Unread).ToArray();
            if (unpriced.Length == 0)
                continue;
            var message = $"portfolio '{portfolio.Name}' is incomplete: {Names.Some(unpriced.Select(one => $"{one.Id} ({one.Reason})"), 3)}";
            call.Terminal.Warn(input.IsStrict(call) ? throw new InputException(message) : message);
        }
    }
}
