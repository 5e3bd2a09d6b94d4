using CurveEngine.Files.Tables;

namespace CurveEngine.Files;

/// <summary>Meanings by their spellings, which are parted by bars. Case, spaces and punctuation do not count.</summary>
internal sealed class WordTable<T>(params IEnumerable<(T Meaning, string Spellings)> rows)
{
    private readonly Dictionary<string, T> _meanings = rows
        .SelectMany(row => row.Spellings.Split('|'), (row, spelling) => KeyValuePair.Create(Header.Key(spelling), row.Meaning))
        .DistinctBy(pair => pair.Key)
        .ToDictionary();

    /// <summary>The default where the text is none of them.</summary>
    public T? Find(string text) => _meanings.GetValueOrDefault(Header.Key(text));

    public bool Knows(string text) => _meanings.ContainsKey(Header.Key(text));
}
