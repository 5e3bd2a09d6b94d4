namespace CurveEngine.Live;

/// <summary>A caller named a curve or a portfolio that is not defined.</summary>
internal sealed class UnknownNameException(string kind, string name, IEnumerable<string> known)
    : Exception($"{kind} '{name}' is not defined; " + (known.Any() ? $"there is {Names.Some(known)}" : $"no {kind} is"));
