namespace CurveEngine.Arbitrage;

/// <summary>The solver gave no answer, or one that failed its check. It says nothing on whether there is an arbitrage.</summary>
public sealed class SolverException : Exception
{
    internal SolverException(string cause)
        : base($"the linear programme solver failed: {cause}")
    {
    }
}
