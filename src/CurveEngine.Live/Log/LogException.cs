namespace CurveEngine.Live;

/// <summary>The log cannot be read or written: it is full, damaged, too new or out of reach. The message is for users.</summary>
internal sealed class LogException(string message, Exception? innerException = null) : Exception(message, innerException);
