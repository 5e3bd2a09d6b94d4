using System.Collections;
using System.Globalization;
using CurveEngine.Server;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Grpc.Core;
using Grpc.Net.Client;
using WireType = Google.Protobuf.Reflection.FieldType;

namespace CurveEngine.Cli.Tests;

/// <summary>A server with no curves, and a gRPC client that writes a command line as a message, as a user would.</summary>
public sealed class RemoteCall : IAsyncLifetime
{
    private (Serve Server, GrpcChannel Channel)? _running;

    public V1.CalculationService.CalculationServiceClient Client => new(Channel);

    public string ServerMessages => _running?.Server.Messages ?? "";

    private GrpcChannel Channel => _running?.Channel ?? throw new InvalidOperationException("The server has not started.");

    public static GrpcChannel ChannelTo(string address) => GrpcChannel.ForAddress(
        address, new() { HttpHandler = new SocketsHttpHandler { UseProxy = false }, DisposeHttpClient = true });

    public async Task InitializeAsync()
    {
        var server = await Serve.StartAsync("--date", "2025-01-15");
        _running = (server, ChannelTo($"{server}"));
    }

    public async Task DisposeAsync()
    {
        if (_running is not var (server, channel))
            return;
        channel.Dispose();
        await server.DisposeAsync();
    }

    /// <summary>Makes the call of a command line. It sends each file of the folder under its name there.</summary>
    public IMessage Run(string line, string? folder = null)
    {
        var words = new Queue<string>(line.Split(' '));
        var name = words.Dequeue();
        var request = Request.All.Single(one => one.Name == name);
        var method = V1.CalculationService.Descriptor.FindMethodByName(Calculations.MethodOf(request));
        var message = method.InputType.Parser.ParseFrom(ByteString.Empty);
        while (words.TryDequeue(out var word))
        {
            var isFlag = word.StartsWith("--", StringComparison.Ordinal);
            var (owner, field) = Find(message, isFlag ? word[2..].Replace('-', '_') : ArgumentOf(request));
            Set(owner, field, !isFlag ? word : field.FieldType == WireType.Bool ? "true" : words.Dequeue());
        }

        if (folder is not null && message.Descriptor.FindFieldByName("files")?.Accessor.GetValue(message) is IList files)
        {
            foreach (var path in Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories))
            {
                var content = ByteString.CopyFrom(File.ReadAllBytes(path));
                files.Add(new V1.SentFile { Name = Path.GetRelativePath(folder, path), Content = content });
            }
        }

        var call = new Method<IMessage, IMessage>(
            MethodType.Unary, method.Service.FullName, method.Name,
            MarshallerOf(method.InputType), MarshallerOf(method.OutputType));
        return Channel.CreateCallInvoker().BlockingUnaryCall(call, host: null, default, message);
    }

    public void AssertFails(StatusCode code, string cause, string line, string? folder = null)
    {
        var status = Assert.Throws<RpcException>(() => Run(line, folder)).Status;
        Assert.True(status.Detail.Contains(cause, StringComparison.Ordinal), status.Detail);
        Assert.Equal(code, status.StatusCode);
    }

    private static string ArgumentOf(Request request) => request.Fields.Single(field => field.IsArgument).Key;

    private static Marshaller<IMessage> MarshallerOf(MessageDescriptor type) =>
        new(one => one.ToByteArray(), type.Parser.ParseFrom);

    /// <summary>The field of that name, in the message itself or in one of its groups of settings.</summary>
    private static (IMessage Owner, FieldDescriptor Field) Find(IMessage message, string name)
    {
        if (message.Descriptor.FindFieldByName(name) is { } own)
            return (message, own);
        var group = message.Descriptor.Fields.InDeclarationOrder().Single(field =>
            field is { FieldType: WireType.Message, IsRepeated: false }
            && field.MessageType.FindFieldByName(name) is not null);
        if (!group.Accessor.HasValue(message))
            group.Accessor.SetValue(message, group.MessageType.Parser.ParseFrom(ByteString.Empty));
        return Find((IMessage)group.Accessor.GetValue(message), name);
    }

    private static void Set(IMessage message, FieldDescriptor field, string text)
    {
        static object Typed(FieldDescriptor field, string text) => field.FieldType switch
        {
            WireType.Double => double.Parse(text, CultureInfo.InvariantCulture),
            WireType.Int32 => int.Parse(text, CultureInfo.InvariantCulture),
            WireType.Bool => true,
            _ => text,
        };
        switch (field.Accessor.GetValue(message))
        {
            case IDictionary map:
                foreach (var pair in text.Split(',').Select(item => item.Split('=')))
                    map[pair[0]] = Typed(field.MessageType.Fields[2], pair[1]);
                break;
            case IList list:
                foreach (var item in text.Split(','))
                    list.Add(Typed(field, item));
                break;
            default:
                field.Accessor.SetValue(message, Typed(field, text));
                break;
        }
    }
}
