namespace CurveEngine.Cli;

internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>A fault in the program itself.</summary>
    public const int Fault = 1;

    public const int BadInput = 2;

    /// <summary>No curve could be built, a solver failed, or the server or its journal cannot be used.</summary>
    public const int NoResult = 3;

    public const int Interrupted = 130;
}
