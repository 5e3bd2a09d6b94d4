using System.Text.Json;
using CurveEngine.Client;
using CurveEngine.Files;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Grpc.Core;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace CurveEngine.Server;

/// <summary>One one-shot call over plain HTTP: a query or a JSON body in, and JSON or CSV out.</summary>
internal sealed class PlainCall(
    IMethod method, MessageDescriptor requestType, MessageTables tables, Func<IMessage, ServerCallContext, Task<IMessage>> run)
{
    // These two bound a CSV that joins pages.
    private const int MaxRows = 200_000;
    private const int MaxPages = 200;

    private static readonly JsonFormatter Json =
        new(JsonFormatter.Settings.Default.WithFormatDefaultValues(true).WithPreserveProtoFieldNames(true));

    private enum Format
    {
        Json,
        Csv,
    }

    public IMethod Method => method;

    public async Task AnswerAsync(HttpContext http)
    {
        try
        {
            var (request, query) = (await ReadAsync(http), http.Request.Query);
            var format = Names.Parse<Format>(query["format"].Count > 0 ? $"{query["format"]}" : "json", "format");
            if (format == Format.Json && query.ContainsKey("table"))
                throw new InputException("table needs format=csv");

            var context = new PlainCallContext(method, http);
            var (type, text) = format == Format.Json
                ? ("application/json", Json.Format(await run(request, context)) + "\n")
                : ("text/csv", await CsvAsync(tables.Named(query["table"]), request, context));
            await PlainReply.SendAsync(http.Response, type, text);
        }
        catch (InputException error)
        {
            await PlainReply.FailAsync(http.Response, StatusCodes.Status400BadRequest, error.Message);
        }
        catch (BadHttpRequestException error)
        {
            await PlainReply.FailAsync(http.Response, error.StatusCode, error.Message);
        }
        catch (RpcException error)
        {
            await PlainReply.FailAsync(http.Response, error.Status);
        }
    }

    private async Task<IMessage> ReadAsync(HttpContext http)
    {
        var (request, isRead) = (requestType.Parser.ParseFrom(ByteString.Empty), FailoverInvoker.IsRead(method.Name));
        var fields = http.Request.Query.Where(pair => pair.Key is not ("format" or "table"));
        if (isRead && (HttpMethods.IsGet(http.Request.Method) || HttpMethods.IsHead(http.Request.Method)))
        {
            if (http.Features.Get<IHttpRequestBodyDetectionFeature>() is { CanHaveBody: true })
                throw new InputException("a GET takes its fields in the address; send a body with POST");
            foreach (var (name, values) in fields)
                RequestFields.SetFromQuery(request, name, values);
            return request;
        }

        if (!HttpMethods.IsPost(http.Request.Method))
        {
            http.Response.Headers.Allow = isRead ? "GET, HEAD, POST" : "POST";
            throw new BadHttpRequestException(
                $"{method.Name} takes {http.Response.Headers.Allow}", StatusCodes.Status405MethodNotAllowed);
        }

        // No form on another site can send this type, so none can make a change.
        if (!http.Request.HasJsonContentType())
        {
            throw new BadHttpRequestException(
                "a POST needs a JSON body, and the header 'content-type: application/json'",
                StatusCodes.Status415UnsupportedMediaType);
        }

        if (fields.FirstOrDefault().Key is { } stray)
            throw new InputException($"a POST takes its fields in the body, and '{stray}' is in the address");
        if (http.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } size)
            size.MaxRequestBodySize = Limits.MessageBytes;
        try
        {
            using var body = await JsonDocument.ParseAsync(http.Request.Body, default, http.RequestAborted);
            RequestFields.SetFromJson(request, body.RootElement);
            return request;
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"the body is not JSON: see line {error.LineNumber + 1}, byte {error.BytePositionInLine + 1}", error);
        }
    }

    /// <summary>A CSV has no place for a page token, and must not pass for whole when it is not.</summary>
    private async Task<string> CsvAsync(MessageTable table, IMessage request, ServerCallContext context)
    {
        using var text = new StringWriter();
        for (var (page, count) = (1, 0); ; page++)
        {
            var response = await run(request, context);
            var (header, rows) = table.Read(response);
            CsvTableWriter.Write(text, page == 1 ? header : null, rows);
            var next = response.Descriptor.FindFieldByName("next_page_token")?.Accessor.GetValue(response);
            if (next is null or "")
                return text.ToString();
            if ((count += rows.Count) >= MaxRows || page == MaxPages)
            {
                var thinning = requestType.FindFieldByName("every_seconds") is null ? "" : " or every_seconds";
                throw new InputException($"this is over {MaxRows:N0} rows or {MaxPages} pages; set a range{thinning}");
            }

            requestType.FindFieldByName("page_token").Accessor.SetValue(request, next);
        }
    }
}
