using CurveEngine.Files;
using CurveEngine.Live;
using CurveEngine.Requests;
using Google.Protobuf;
using Google.Protobuf.Collections;
using Grpc.Core;
using Grpc.Core.Interceptors;
using Microsoft.Extensions.Hosting;

namespace CurveEngine.Server;

/// <summary>Gives the service its routes. <see cref="Calculations"/> answers every call, so this overrides none.</summary>
internal sealed class CalculationEndpoint : V1.CalculationService.CalculationServiceBase;

/// <summary>Answers each call of <c>CalculationService</c> with the request of its name. It is the last interceptor.</summary>
internal sealed class Calculations(LiveEngine engine, IHostApplicationLifetime lifetime) : Interceptor
{
    /// <summary>Half the cores are left to the engine.</summary>
    private static readonly CallLimits Bounds = new()
    {
        MaxQuotes = Limits.QuotesPerFile,
        MaxBootstrapQuotes = DefinitionLimits.InstrumentsPerBootstrap,
        MaxComparedQuotes = Limits.ComparedQuotes,
        MaxPoints = Limits.GridPoints,
        MaxRows = Limits.TableRows,
        MaxDays = Limits.ValuationDays,
        MaxThreads = (CallLimits.Default.MaxThreads + 1) / 2,
    };

    private static readonly Dictionary<string, Request> ByMethod =
        Request.All.ToDictionary(request => $"/{V1.CalculationService.Descriptor.FullName}/{MethodOf(request)}");

    /// <summary>Its verb gives the call the read right, and counts it as heavy.</summary>
    public static string MethodOf(Request request) =>
        $"Run{string.Concat(request.Name.Split('-').Select(word => char.ToUpperInvariant(word[0]) + word[1..]))}";

    public override Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request, ServerCallContext context, UnaryServerMethod<TRequest, TResponse> continuation)
    {
        if (!ByMethod.TryGetValue(context.Method, out var asked))
            return continuation(request, context);

        var response = Activator.CreateInstance<TResponse>();
        using var end = lifetime.UntilEnd(context);
        Answer(asked, (IMessage)request, (IMessage)response, end.Token);
        return Task.FromResult(response);
    }

    private void Answer(Request request, IMessage message, IMessage response, CancellationToken cancellation)
    {
        var (values, files, remarks) = (new FieldValues(), new SentFiles(Limits.FileBytes, Limits.Files), new Remarks(request));
        try
        {
            RequestMessages.Read(message, request, values, files);
            var report = request.Answer(new(values, files, remarks, cancellation)
            {
                Limits = Bounds,
                ReadMark = name => Archive.Of(engine).ReadMark(name),
            });
            AnswerMessages.Write(report, remarks.Message, response);
        }
        catch (InputException error)
        {
            throw new InputException(remarks.Explained(error), error);
        }
        catch (CalibrationException error)
        {
            throw new CalibrationException(remarks.Explained(error));
        }
    }

    /// <summary>What a request says, in the names of its message's fields.</summary>
    private sealed class Remarks(Request request) : INotes
    {
        public V1.Remarks Message { get; } = new();

        public void Note(string message) => Add(Message.Notes, message);

        public void Warn(string message) => Add(Message.Warnings, message);

        /// <summary>A failed call has no response, and the rows that failed it are named in its warnings.</summary>
        public string Explained(Exception error) =>
            string.Join("; ", Message.Warnings.Concat(Message.Notes).Prepend(Reworded(error.Message)));

        private string Reworded(string message) => request.WithKeys(message.Replace("--table ", "table "), quote: "`");

        private void Add(RepeatedField<string> list, string message)
        {
            if (list.Count <= Limits.Remarks)
                list.Add(list.Count < Limits.Remarks ? Reworded(message) : "and more");
        }
    }
}
