using CurveEngine.Files;

namespace CurveEngine.Cli;

/// <summary>One run of a command, on this machine's files. Ctrl-C and SIGTERM set <paramref name="Cancellation"/>.</summary>
internal sealed record Invocation(FieldValues Values, Terminal Terminal, CancellationToken Cancellation)
    : Call(Values, FileSource.Disk, Terminal, Cancellation);
