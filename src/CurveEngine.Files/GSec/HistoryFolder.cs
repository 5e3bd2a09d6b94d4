using System.Text.Json;
using System.Text.Json.Serialization;
using CurveEngine.Dates;
using CurveEngine.GSec;

namespace CurveEngine.Files;

/// <summary>The valuation's history: one JSON file for each day, replaced whole. One run at a time may write it.</summary>
internal sealed partial class HistoryFolder : IDisposable
{
    /// <summary>Any change of a released format raises it, and the older ones stay readable.</summary>
    public const int Version = 1;

    private const string FormatName = "curve-engine-gsec-day";

    private static readonly DayJson Json = new(new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Converters = { ByName<NodalClass>(), ByName<PriceSource>() },
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        WriteIndented = true,
        NewLine = "\n",
    });

    private readonly string _path;
    private readonly FileStream? _lock;

    private HistoryFolder(string path, FileStream? held) => (_path, _lock) = (path, held);

    /// <summary>The days that it holds, in order.</summary>
    public IEnumerable<DateOnly> Dates => Directory.EnumerateFiles(_path, "*.json")
        .Select(file => DateMath.ParseIso(Path.GetFileNameWithoutExtension(file)))
        .OfType<DateOnly>().Order();

    public static HistoryFolder OpenToRead(string path) =>
        Directory.Exists(path) ? new(path, null) : throw new InputException($"{path}: there is no such history folder");

    /// <summary>Makes the folder if need be. The system frees the lock when the process ends, however it does.</summary>
    public static HistoryFolder OpenToWrite(string path)
    {
        Directory.CreateDirectory(path);
        try
        {
            return new(path, new(Path.Combine(path, "lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None));
        }
        catch (IOException error)
        {
            throw new InputException($"{path}: the history cannot be locked; is another run writing it? {error.Message}", error);
        }
    }

    /// <summary>The days from one date up to another, and in any case the latest one before that other.</summary>
    public List<DayRecord> Read(DateOnly from, DateOnly before)
    {
        DateOnly[] earlier = [.. Dates.Where(date => date < before)];
        return [.. earlier.Where(date => date >= from || date == earlier[^1]).Select(Read)];
    }

    /// <summary>Returns whether that changed the history. It replaces a damaged day, but not a newer program's.</summary>
    public bool Write(DayRecord record)
    {
        var (file, bytes) =
            (FileOf(record.Date), JsonSerializer.SerializeToUtf8Bytes(new DayFile(FormatName, Version, record), Json.DayFile));
        if (File.Exists(file))
        {
            if (File.ReadAllBytes(file).AsSpan().SequenceEqual(bytes))
                return false;
            RefuseNewer(file, HeadingOf(File.ReadAllText(file)));
        }

        WholeFiles.Write((file, bytes));
        return true;
    }

    public void Dispose() => _lock?.Dispose();

    private static JsonStringEnumConverter<T> ByName<T>() where T : struct, Enum =>
        new(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false);

    private static bool IsSound(DayRecord day)
    {
        static bool AreDistinct<T, TKey>(IReadOnlyList<T> items, Func<T, TKey> key) =>
            items.All(item => item is not null) && items.DistinctBy(key).Count() == items.Count;
        return AreDistinct(day.Activity, one => one.Id) && AreDistinct(day.Marks, one => one.Id)
            && AreDistinct(day.Nodal, one => one.Year) && AreDistinct(day.Ratios, one => one.Month)
            && AreDistinct(day.Factors.Tenors, one => one.Year) && AreDistinct(day.Factors.Bonds, one => one.Id)
            && AreDistinct(day.Restarts, one => one.Year)
            && day.Restarts.All(restart => AreDistinct(restart.Spreads, one => one.Id));
    }

    /// <summary>Null for a damaged file.</summary>
    private static Heading? HeadingOf(string text)
    {
        try
        {
            return JsonSerializer.Deserialize(text, Json.Heading);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static void RefuseNewer(string file, Heading? heading)
    {
        if (heading is { Format: FormatName, Version: > Version })
        {
            throw new InputException($"{file}: the history is in version {heading.Version}, "
                + $"and this program reads up to version {Version}; run a newer curve-engine");
        }
    }

    private string FileOf(DateOnly date) => Path.Combine(_path, $"{date:O}.json");

    private DayRecord Read(DateOnly date)
    {
        var file = FileOf(date);
        InputException Damaged(string cause) =>
            new($"{file}: the history's day is damaged ({cause}); run {date:O} again to replace it");
        try
        {
            var text = File.ReadAllText(file);
            var heading = JsonSerializer.Deserialize(text, Json.Heading);
            RefuseNewer(file, heading);
            if (heading is not { Format: FormatName, Version: Version })
                throw Damaged($"its format is not {FormatName}, version {Version}");
            return JsonSerializer.Deserialize(text, Json.DayFile)?.Day is { } day && day.Date == date && IsSound(day)
                ? day
                : throw Damaged("it holds another date, or a record twice");
        }
        catch (JsonException error)
        {
            throw Damaged($"line {error.LineNumber + 1}, at {error.Path}");
        }
    }

    private sealed record Heading(string Format, int Version);

    private sealed record DayFile(string Format, int Version, DayRecord Day);

    [JsonSerializable(typeof(Heading))]
    [JsonSerializable(typeof(DayFile))]
    private sealed partial class DayJson : JsonSerializerContext;
}
