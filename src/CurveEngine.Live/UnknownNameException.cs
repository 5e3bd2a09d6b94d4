namespace CurveEngine.Live;

/// <summary>A caller named a curve, a portfolio or a mark that there is not.</summary>
internal sealed class UnknownNameException(string message) : Exception(message)
{
    public UnknownNameException(string kind, string name, IEnumerable<string> known)
        : this($"{kind} '{name}' is not defined; " + (known.Any() ? $"there is {Names.Some(known)}" : $"no {kind} is"))
    {
    }
}
