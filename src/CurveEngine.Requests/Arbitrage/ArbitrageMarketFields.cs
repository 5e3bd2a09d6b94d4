using CurveEngine.Arbitrage;
using CurveEngine.Files;
using CurveEngine.Instruments;

namespace CurveEngine.Requests;

/// <summary>The fields of <c>arbitrage</c> that turn a file into a market.</summary>
internal sealed class ArbitrageMarketFields(FieldSet fields)
{
    private readonly Field<QuoteSide?> _side =
        fields.AddChoice<QuoteSide>("--side", "Test single prices on this side, rather than buying at ask and selling at bid.");

    private readonly Field<double?> _halfSpread =
        fields.AddNumber("--half-spread", "POINTS", "Put a bid and an ask this far from each single price, such as 1/32.");

    private readonly Field<(string? Id, double Units)[]> _sizes = fields.AddList(
        "--size", "[ID=]UNITS", "The most to trade of every bond, or of one; 1 by default. A unit is 100 face.", Size);

    private readonly Field<double?> _period =
        fields.AddNumber(
            "--period-years", "YEARS", "The time between a matrix's columns, if its header gives no dates or years.");

    public ArbitrageInput Read(Call call, InputFields input, string path)
    {
        var file = input.Open(call, path);
        var read = PayoffMatrixFile.IsPayoffMatrix(file) ? ReadMatrix(call, input, file) : ReadQuotes(call, input, file);
        CallLimits.Require(read.Market.Payoffs.Times.Count, call.Limits.MaxComparedQuotes, "payment dates");
        var sizes = (call.Get(_sizes) ?? []).ToLookup(size => size.Id, size => (double?)size.Units);
        var market = read.Market.WithSizes(id => sizes[id].LastOrDefault() ?? sizes[null].LastOrDefault());
        if (call.Get(_halfSpread) is not { } halfSpread)
            return read with { Market = market };
        if (!market.Prices.Any(price => price.IsSingle))
            call.Warn($"{file.Name} has no single prices, so --half-spread changes nothing; --side mid makes them");
        return read with { Market = market.WithHalfSpread(halfSpread) };
    }

    public void RequireKnownIds(Call call, QuotedMarket market)
    {
        if (call.Get(_sizes)?.Select(size => size.Id).OfType<string>().Except(market.Payoffs.Ids).FirstOrDefault() is { } id)
            throw new InputException($"--size: bond {id} is not in the market");
    }

    private static (string? Id, double Units) Size(string text) =>
        text.LastIndexOf('=') is >= 0 and var at ? (text[..at], Literal.Number(text[(at + 1)..])) : (null, Literal.Number(text));

    private ArbitrageInput ReadQuotes(Call call, InputFields input, InputFile file)
    {
        if (call.Has(_period))
            throw new InputException($"--period-years is for a payoff matrix, and {file.Name} is a quote table");
        var day = input.ReadDay(call, file);
        CallLimits.Require(day.Rows.Count, call.Limits.MaxComparedQuotes, "bonds to test");
        if (day.Table.SidesSettleOnQuoteDate && !call.Has(_side))
        {
            var sides = day.Table with { SettlesOnQuoteDate = true };
            input.Review(call, file.Name, sides.SettlementWarnings(day.Day, day.Market), []);
        }

        var quotes = OnSide(call, day.Rows.Select(row => row.Quote ?? default));
        var market = QuotedMarket.FromBonds(day.Rows.Select(row => row.Instrument).Zip(quotes), day.Market, day.Settle);
        if (market.Excluded.Count > 0)
            call.Note($"{file.Name}: {market.Excluded.Count} rows left out; --table excluded says why");
        return new(market, day.Excluded(market.Excluded), Matrix: null);
    }

    private ArbitrageInput ReadMatrix(Call call, InputFields input, InputFile file)
    {
        var table = PayoffMatrixFile.Read(file);
        input.Review(call, table.Name, table.Warnings, table.Rejected);
        CallLimits.Require(table.Rows.Count, call.Limits.MaxComparedQuotes, "bonds to test");
        DateOnly Settle() => input.Day(call, file).SettlementDate(input.Market(call));
        var payoffs = table.ToMatrix(call.Get(_period), Settle);
        var quotes = OnSide(call, table.Rows.Select(row => new Quote(QuoteKind.Price, row.Price, row.Bid, row.Ask)));
        var prices = table.Rows.Zip(
            quotes, (row, quote) => new TwoWayPrice(quote.On(QuoteSide.Bid), quote.On(QuoteSide.Ask), row.Size ?? 1));
        return new(new(payoffs, [.. prices]), table.Rejected, table) { HasTimes = table.HasTimes || call.Has(_period) };
    }

    private Quote[] OnSide(Call call, IEnumerable<Quote> quotes)
    {
        Quote[] all = [.. quotes];
        if (call.Get(_side) is not { } side)
            return all;
        if (all.Any(quote => quote.Bid != quote.Ask))
            call.Warn("--side ignores the bid-ask spread, so an arbitrage that it shows may not be tradable");
        return [.. all.Select(quote => new Quote(quote.Kind, quote.On(side)))];
    }
}
