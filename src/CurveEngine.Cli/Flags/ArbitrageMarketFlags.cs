using System.CommandLine;
using CurveEngine.Arbitrage;
using CurveEngine.Files;
using CurveEngine.Instruments;

namespace CurveEngine.Cli.Flags;

/// <summary>The flags of <c>arbitrage</c> that turn a file into a market.</summary>
internal sealed class ArbitrageMarketFlags(Command command)
{
    private readonly Option<QuoteSide?> _side =
        command.AddChoice<QuoteSide>("--side", "Test single prices on this side, rather than buying at ask and selling at bid.");

    private readonly Option<double?> _halfSpread =
        command.AddNumber("--half-spread", "POINTS", "Put a bid and an ask this far from each single price, such as 1/32.");

    private readonly Option<(string? Id, double Units)[]> _sizes = command.AddList(
        "--size", "[ID=]UNITS", "The most to trade of every bond, or of one; 1 by default. A unit is 100 face.", Size);

    private readonly Option<double?> _period =
        command.AddNumber(
            "--period-years", "YEARS", "The time between a matrix's columns, if its header gives no dates or years.");

    public ArbitrageInput Read(Invocation call, InputFlags flags, string path)
    {
        var file = flags.Open(call, path);
        var input = PayoffMatrixFile.IsPayoffMatrix(file) ? ReadMatrix(call, flags, file) : ReadQuotes(call, flags, file);
        var sizes = (call.Get(_sizes) ?? []).ToLookup(size => size.Id, size => (double?)size.Units);
        var market = input.Market.WithSizes(id => sizes[id].LastOrDefault() ?? sizes[null].LastOrDefault());
        if (call.Get(_halfSpread) is not { } halfSpread)
            return input with { Market = market };
        if (!market.Prices.Any(price => price.IsSingle))
            call.Terminal.Warn($"{file.Name} has no single prices, so --half-spread changes nothing; --side mid makes them");
        return input with { Market = market.WithHalfSpread(halfSpread) };
    }

    public void RequireKnownIds(Invocation call, QuotedMarket market)
    {
        if (call.Get(_sizes)?.Select(size => size.Id).OfType<string>().Except(market.Payoffs.Ids).FirstOrDefault() is { } id)
            throw new InputException($"--size: bond {id} is not in the market");
    }

    private static (string? Id, double Units) Size(string text) =>
        text.LastIndexOf('=') is >= 0 and var at ? (text[..at], Flag.Number(text[(at + 1)..])) : (null, Flag.Number(text));

    private ArbitrageInput ReadQuotes(Invocation call, InputFlags flags, InputFile file)
    {
        if (call.Has(_period))
            throw new InputException($"--period-years is for a payoff matrix, and {file.Name} is a quote table");
        var day = flags.ReadDay(call, file);
        var quotes = OnSide(call, day.Rows.Select(row => row.Quote ?? default));
        var market = QuotedMarket.FromBonds(day.Rows.Select(row => row.Instrument).Zip(quotes), day.Market, day.Settle);
        if (market.Excluded.Count > 0)
            call.Terminal.Note($"{file.Name}: {market.Excluded.Count} rows left out; --table excluded says why");
        return new(market, day.Excluded(market.Excluded), Matrix: null);
    }

    private ArbitrageInput ReadMatrix(Invocation call, InputFlags flags, InputFile file)
    {
        var table = PayoffMatrixFile.Read(file);
        flags.Review(call, table.Name, table.Warnings, table.Rejected);
        DateOnly Settle() => flags.Day(call, file).SettlementDate(flags.Market(call));
        var payoffs = table.ToMatrix(call.Get(_period), Settle);
        var quotes = OnSide(call, table.Rows.Select(row => new Quote(QuoteKind.Price, row.Price, row.Bid, row.Ask)));
        var prices = table.Rows.Zip(
            quotes, (row, quote) => new TwoWayPrice(quote.On(QuoteSide.Bid), quote.On(QuoteSide.Ask), row.Size ?? 1));
        return new(new(payoffs, [.. prices]), table.Rejected, table) { HasTimes = table.HasTimes || call.Has(_period) };
    }

    private Quote[] OnSide(Invocation call, IEnumerable<Quote> quotes)
    {
        Quote[] all = [.. quotes];
        if (call.Get(_side) is not { } side)
            return all;
        if (all.Any(quote => quote.Bid != quote.Ask))
            call.Terminal.Warn("--side ignores the bid-ask spread, so an arbitrage that it shows may not be tradable");
        return [.. all.Select(quote => new Quote(quote.Kind, quote.On(side)))];
    }
}
