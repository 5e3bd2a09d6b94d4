namespace CurveEngine.Cli;

internal sealed class ServerUnreachableException(string server, string cause)
    : Exception($"the server at {server} cannot be reached: {cause}");
