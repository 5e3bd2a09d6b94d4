namespace CurveEngine.Server;

internal static class FixText
{
    /// <summary>Whether a field can hold it. FIX is Latin-1, and a control character could end the field early.</summary>
    public static bool IsValid(string text) =>
        text.Length > 0 && text.All(letter => letter <= '\u00ff' && !char.IsControl(letter));
}
