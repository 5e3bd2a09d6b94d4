namespace CurveEngine.Live;

/// <summary>A caller named a curve or a portfolio that is defined, but in a group that this node was not given.</summary>
internal sealed class ElsewhereException(string kind, string name)
    : Exception($"{kind} '{name}' is not among this node's --groups; ask a node that computes it");
