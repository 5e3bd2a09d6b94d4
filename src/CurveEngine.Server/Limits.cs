namespace CurveEngine.Server;

/// <summary>Bounds on what one call may ask for. They lie well above real use.</summary>
internal static class Limits
{
    public const int MessageBytes = 64 << 20;
    public const int TicksPerBatch = 100_000;
    public const int GridPoints = 20_000;
    public const int NamesPerSubscription = 1_000;
    public const int Scenarios = 100_000;

    public static void Require(int count, int most, string what)
    {
        if (count > most)
            throw new InputException($"{count} {what} are more than the limit of {most}");
    }
}
