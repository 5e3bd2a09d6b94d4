using System.Threading.Channels;
using CurveEngine.Live;
using Grpc.Core;
using Grpc.Core.Interceptors;
using Microsoft.Extensions.Hosting;

namespace CurveEngine.Server;

/// <summary>Gives each kind of refusal its status code, with the cause as the message.</summary>
internal sealed class CallErrors(IHostApplicationLifetime lifetime) : Interceptor
{
    /// <summary>A status travels in a header, and clients refuse long ones.</summary>
    private const int MaxMessage = 800;

    public override async Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request, ServerCallContext context, UnaryServerMethod<TRequest, TResponse> continuation)
    {
        try
        {
            return await continuation(request, context);
        }
        catch (Exception error) when (StatusOf(error, context) is { } status)
        {
            throw new RpcException(status);
        }
    }

    public override Task ServerStreamingServerHandler<TRequest, TResponse>(
        TRequest request,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        ServerStreamingServerMethod<TRequest, TResponse> continuation) =>
        Guard(context, () => continuation(request, responseStream, context));

    public override Task DuplexStreamingServerHandler<TRequest, TResponse>(
        IAsyncStreamReader<TRequest> requestStream,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        DuplexStreamingServerMethod<TRequest, TResponse> continuation) =>
        Guard(context, () => continuation(requestStream, responseStream, context));

    private async Task Guard(ServerCallContext context, Func<Task> call)
    {
        try
        {
            await call();
        }
        catch (Exception error) when (StatusOf(error, context) is { } status)
        {
            throw new RpcException(status);
        }
    }

    private Status? StatusOf(Exception error, ServerCallContext context)
    {
        var cause = error.Message.Length > MaxMessage ? $"{error.Message[..MaxMessage]}..." : error.Message;
        return error switch
        {
            _ when TokenExpiry.HasEnded(context.GetHttpContext()) => new(StatusCode.Unauthenticated, TokenExpiry.Cause),
            Refusal refusal => new(refusal.Code, cause),
            InputException => new(StatusCode.InvalidArgument, cause),
            UnknownNameException => new(StatusCode.NotFound, cause),
            LogException or ElsewhereException => new(StatusCode.Unavailable, cause),
            CalibrationException => new(StatusCode.FailedPrecondition, cause),
            OperationCanceledException or ChannelClosedException when lifetime.ApplicationStopping.IsCancellationRequested =>
                new(StatusCode.Unavailable, "the server is stopping"),
            OperationCanceledException or IOException => new(StatusCode.Cancelled, "the caller went away"),

            // A write that loses the race with the caller's leaving throws this.
            InvalidOperationException when context.CancellationToken.IsCancellationRequested => Status.DefaultCancelled,
            _ => null,
        };
    }
}
