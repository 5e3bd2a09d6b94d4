using Grpc.Core;
using Microsoft.AspNetCore.Http;

namespace CurveEngine.Server;

/// <summary>Turns a request away. Its message is ASCII, and holds nothing that the caller sent.</summary>
internal sealed class Refusal(StatusCode code, string cause) : Exception(cause)
{
    public StatusCode Code => code;

    /// <summary>Answers in the request's own protocol.</summary>
    public Task AnswerAsync(HttpContext context)
    {
        var response = context.Response;
        if (context.Request.ContentType?.StartsWith("application/grpc", StringComparison.OrdinalIgnoreCase) is not true)
            return PlainReply.FailAsync(response, new(code, Message));

        response.ContentType = "application/grpc";
        (response.Headers.GrpcStatus, response.Headers.GrpcMessage) = ($"{(int)code}", Message);
        return Task.CompletedTask;
    }
}
