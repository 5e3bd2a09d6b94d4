namespace CurveEngine.Core.Tests;

/// <summary>Valid texts with a few characters inserted, replaced or dropped.</summary>
internal static class Mangled
{
    private const string Alphabet = "0123456789-+:'.,eEyYmMwWdDHZ \t\n\0½٣９K";

    public static IEnumerable<string> Versions(int seed, params string[] texts)
    {
        var random = new Random(seed);
        for (var count = 0; count < 5000; count++)
        {
            var text = texts[count % texts.Length];
            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                var at = random.Next(text.Length + 1);
                var inserted = new string(Alphabet[random.Next(Alphabet.Length)], random.Next(3));
                text = text[..at] + inserted + text[Math.Min(text.Length, at + random.Next(2))..];
            }

            yield return text;
        }
    }
}
