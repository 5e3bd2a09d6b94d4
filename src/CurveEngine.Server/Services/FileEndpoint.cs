using CurveEngine.Calibration;
using CurveEngine.Client;
using CurveEngine.Files;
using CurveEngine.Live;
using CurveEngine.Markets;
using Google.Protobuf.Collections;
using Grpc.Core;

namespace CurveEngine.Server;

internal sealed class FileEndpoint : V1.FileService.FileServiceBase
{
    public override Task<V1.FitQuoteFileResponse> FitQuoteFile(V1.FitQuoteFileRequest request, ServerCallContext context)
    {
        var (market, renderer) = (Wire.Market(request.Market, []), new CurveRenderer(request.Name, request.Options));
        var table = Read(request, market);
        var response = new V1.FitQuoteFileResponse
        {
            Notes = { table.Warnings, table.Notes },
            Rejected =
            {
                table.Rejected.Select(row => new V1.RejectedRow { Id = row.Id, Line = (uint)row.Line, Reason = row.Reason }),
            },
        };
        var day = DayOf(request, table, response.Notes);
        var rows = table.RowsOf(day.TradeDate(market));
        if (rows.Count == 0)
            throw new InputException($"{table.Name} has no rows of {day.TradeDate(market):O}");
        Limits.Require(rows.Count, Limits.QuotesPerFile, "quotes in a file");
        response.Notes.Add(AccruedCheck.Warnings(table.Name, rows, market, _ => day.SettlementDate(market)));

        var definition = new CurveDefinition(market.Name, market, [.. rows.Select(row => row.Instrument)])
        {
            Method = Wire.Read<V1.CurveMethod, CurveMethod>(request.Method, "method"),
        };
        var quotes = from row in rows
                     where row.Quote is not null
                     select KeyValuePair.Create(row.Instrument.Id, row.Quote.GetValueOrDefault());
        var fit = CurveFit.Of(definition, day, quotes);
        response.Curve = renderer.Render(new CurveView(new(fit.Source, [], fit, null), CurveStatus.Live, null, fit, null, 0, 0));
        response.Curve.ClearFittedTimeUnixNs();
        return Task.FromResult(response);
    }

    private static QuoteTable Read(V1.FitQuoteFileRequest request, Market market)
    {
        static T? Choice<T>(string text, string field) where T : struct, Enum =>
            text.Length > 0 ? Names.Parse<T>(text, field) : null;

        using var content = new MemoryStream(request.Content.ToByteArray());
        var table = QuoteFile.Read(content, Wire.OrNull(request.Name) ?? "the file", new()
        {
            Market = request.Market.Length > 0 ? market : null,
            DateOrder = Choice<DateOrder>(request.DateOrder, "date_order"),
            RateUnit = Choice<RateUnit>(request.RateUnit, "rate_unit"),
            PriceFormat = request.PriceFormat.Length > 0 ? ReadOptions.ParsePriceFormat(request.PriceFormat) : null,
            FuturesRoot = Wire.OrNull(request.Root),
            MaxUnpackedBytes = Limits.FileBytes,
        });
        return table switch
        {
            { Rows.Count: > 0 } => table,
            { Rejected: [var first, ..] } =>
                throw new InputException($"{table.Name}: every row is rejected; line {first.Line}: {first.Reason}"),
            _ => throw new InputException($"{table.Name} has no rows"),
        };
    }

    /// <summary>By the request, or else by the file. It is never today by default.</summary>
    private static TradingDay DayOf(V1.FitQuoteFileRequest request, QuoteTable table, RepeatedField<string> notes)
    {
        var (given, settle) = (Wire.OptionalDate(request.Date, "date"), Wire.OptionalDate(request.Settle, "settle"));
        if (given is null && settle is { } only)
            return TradingDay.Settled(only);

        var date = given ?? table.Date ?? throw new InputException(table.HasSeveralDays
            ? $"{table.Name} holds several days; give the trade date"
            : $"{table.Name}: neither the content nor the name gives the date of the quotes; give the trade date");
        if (given is null)
            notes.Add($"trade date {date:O}, taken from {table.DateOrigin}");
        else if (table.Date is { } own && own != date)
            notes.Add($"{date:O} is used, not {own:O} from {table.DateOrigin}");
        if (settle is not null)
            return TradingDay.Traded(date, settle);
        if (table.SettlesOnQuoteDate)
            notes.Add("prices in this layout settle on their own date");
        return table.DayOf(date);
    }
}
