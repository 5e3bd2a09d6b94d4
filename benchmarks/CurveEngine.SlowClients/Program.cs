using System.CommandLine;
using CurveEngine.SlowClients;
using Grpc.Core;

var minutes = new Option<int>("--minutes") { Description = "How long to measure", DefaultValueFactory = _ => 10 };
var settle = new Option<int>("--settle") { Description = "Minutes to run before that", DefaultValueFactory = _ => 10 };
var rate = new Option<int>("--rate") { Description = "Ticks a second, to each server", DefaultValueFactory = _ => 5 };
var command = new RootCommand("Measures what 100 stalled subscribers cost a server and its 900 others.")
{
    minutes, settle, rate,
};
command.SetAction(async (parsed, _) =>
{
    try
    {
        int Get(Option<int> flag) => parsed.GetValue(flag) is >= 1 and <= 100 and var count
            ? count
            : throw new IOException($"{flag.Name} is from 1 to 100");
        return await new Trial(Get(settle), Get(minutes), Get(rate)).RunAsync() ? 0 : 1;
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
