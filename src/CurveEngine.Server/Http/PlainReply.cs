using Grpc.Core;
using Microsoft.AspNetCore.Http;

namespace CurveEngine.Server;

/// <summary>Writes an answer or an error in plain HTTP.</summary>
internal static class PlainReply
{
    public static Task FailAsync(HttpResponse response, Status status) => FailAsync(response, status.StatusCode switch
    {
        StatusCode.InvalidArgument => StatusCodes.Status400BadRequest,
        StatusCode.Unauthenticated => StatusCodes.Status401Unauthorized,
        StatusCode.PermissionDenied => StatusCodes.Status403Forbidden,
        StatusCode.NotFound => StatusCodes.Status404NotFound,
        StatusCode.FailedPrecondition or StatusCode.AlreadyExists => StatusCodes.Status409Conflict,
        StatusCode.ResourceExhausted => StatusCodes.Status429TooManyRequests,
        StatusCode.Cancelled => StatusCodes.Status499ClientClosedRequest,
        StatusCode.Unavailable => StatusCodes.Status503ServiceUnavailable,
        _ => StatusCodes.Status500InternalServerError,
    }, status.Detail);

    /// <summary>A cause may quote the request, and may be read in a terminal.</summary>
    public static Task FailAsync(HttpResponse response, int status, string cause)
    {
        response.StatusCode = status;
        if (status == StatusCodes.Status401Unauthorized)
            response.Headers.WWWAuthenticate = "Bearer";
        var printable = cause.Take(Limits.TextLength)
            .Select(letter => char.IsControl(letter) ? $"\\u{(int)letter:x4}" : $"{letter}");
        return SendAsync(response, "text/plain", $"{string.Concat(printable)}\n");
    }

    public static Task SendAsync(HttpResponse response, string type, string text)
    {
        response.ContentType = $"{type}; charset=utf-8";
        (response.Headers.CacheControl, response.Headers.XContentTypeOptions) = ("no-store", "nosniff");
        return response.WriteAsync(text);
    }
}
