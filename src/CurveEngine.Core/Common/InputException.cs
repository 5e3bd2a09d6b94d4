namespace CurveEngine;

/// <summary>A quote, term or setting cannot be used. The message names it and gives the cause.</summary>
public sealed class InputException : Exception
{
    /// <summary>Creates the error from a message that is fit to show a user.</summary>
    public InputException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }

    internal bool IsMissingFixing { get; init; }
}
