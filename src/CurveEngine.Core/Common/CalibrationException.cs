namespace CurveEngine;

/// <summary>No curve could be built from the quotes. The message names the instruments or settings at fault.</summary>
public sealed class CalibrationException : Exception
{
    /// <summary>Creates the error from a message that is fit to show a user.</summary>
    public CalibrationException(string message)
        : base(message)
    {
    }

    /// <summary>Whether more quotes are all that is missing.</summary>
    internal bool HasTooFewQuotes { get; init; }
}
