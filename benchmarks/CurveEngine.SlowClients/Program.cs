using System.CommandLine;
using CurveEngine.SlowClients;
using Grpc.Core;

var minutes = new Option<int>("--minutes") { Description = "How long to measure", DefaultValueFactory = _ => 10 };
var rate = new Option<int>("--rate") { Description = "Ticks a second, to each server", DefaultValueFactory = _ => 5 };
var command = new RootCommand("Measures what 100 stalled subscribers cost a server and its 900 others.") { minutes, rate };
command.SetAction(async (parsed, _) =>
{
    try
    {
        if (parsed.GetValue(minutes) is < 1 or > 120 || parsed.GetValue(rate) is < 1 or > 100)
            throw new IOException("--minutes is from 1 to 120, and --rate from 1 to 100");
        return await new Trial(parsed.GetValue(minutes), parsed.GetValue(rate)).RunAsync() ? 0 : 1;
    }
    catch (Exception error) when (error is IOException or RpcException or HttpRequestException or TimeoutException)
    {
        Console.Error.WriteLine($"error: {error.Message}");
        return 2;
    }
});
var call = command.Parse(args);
var exitCode = await call.InvokeAsync();
return call.Errors.Count > 0 ? 2 : exitCode;
