using System.Buffers.Text;
using System.Collections;
using System.Globalization;
using System.Text.Json;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Microsoft.Extensions.Primitives;

namespace CurveEngine.Server;

/// <summary>Fills a request from a query or from JSON. Protobuf's own parser would not name the field that is wrong.</summary>
internal static class RequestFields
{
    public const string TimeSuffix = "_unix_ns";

    private static readonly string[] TimeForms = ["yyyy-MM-dd'T'HH:mmzzz", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFzzz"];

    /// <summary><c>CURVE_STATUS_WARMING_UP</c> is <c>warming-up</c>, as on the command line.</summary>
    public static string ShortName(EnumValueDescriptor value) =>
        value.Name[(JsonNamingPolicy.SnakeCaseUpper.ConvertName(value.EnumDescriptor.Name).Length + 1)..]
            .Replace('_', '-').ToLowerInvariant();

    /// <summary>
    /// A dot leads into a message, and <c>options.</c> may be left out. A list's items have commas between them.
    /// </summary>
    public static void SetFromQuery(IMessage request, string path, StringValues values)
    {
        var (message, names) = (request, path.Split('.'));
        if (Find(request.Descriptor, names[0]) is null && Find(request.Descriptor, "options") is { } options
            && Find(options.MessageType, names[0]) is not null)
            names = [options.Name, .. names];
        foreach (var step in names[..^1].Select(name => FieldOf(message, name, path)))
        {
            if (step is not { FieldType: FieldType.Message, IsRepeated: false })
                throw new InputException($"{path}: an address cannot reach into {step.Name}; send JSON with POST");
            message = step.Accessor.GetValue(message) as IMessage ?? Set(message, step, New(step), path);
        }

        var field = FieldOf(message, names[^1], path);
        if (field.FieldType == FieldType.Message)
            throw new InputException($"{path} has fields of its own; send JSON with POST");
        if (field.Accessor.GetValue(message) is IList list)
        {
            foreach (var text in $"{values}".Split(',', StringSplitOptions.TrimEntries))
                list.Add(Scalar(field, text, path));
        }
        else
        {
            Set(message, field, Scalar(field, values is [{ } text] ? text : throw Twice(path), path), path);
        }
    }

    public static void SetFromJson(IMessage request, JsonElement body)
    {
        try
        {
            Fill(request, body, "");
        }
        catch (InvalidOperationException error)
        {
            throw new InputException("the body has text that is not valid UTF-8", error);
        }
    }

    private static IMessage Fill(IMessage message, JsonElement json, string place)
    {
        HashSet<FieldDescriptor> seen = [];
        foreach (var property in Expect(json, JsonValueKind.Object, place).EnumerateObject())
        {
            var path = place.Length > 0 ? $"{place}.{property.Name}" : property.Name;
            var (field, value) = (FieldOf(message, property.Name, path), property.Value);
            if (!seen.Add(field))
                throw Twice(path);
            if (value.ValueKind == JsonValueKind.Null)
                continue;
            switch (field.Accessor.GetValue(message))
            {
                case IDictionary map:
                    foreach (var pair in Expect(value, JsonValueKind.Object, path).EnumerateObject())
                    {
                        var (key, item) = (Scalar(field.MessageType.Fields[1], pair.Name, path), $"{path}.{pair.Name}");
                        map[key] = map.Contains(key) ? throw Twice(item) : Value(field.MessageType.Fields[2], pair.Value, item);
                    }

                    break;
                case IList list:
                    foreach (var item in Expect(value, JsonValueKind.Array, path).EnumerateArray())
                        list.Add(Value(field, item, $"{path}[{list.Count}]"));
                    break;
                default:
                    Set(message, field, Value(field, value, path), path);
                    break;
            }
        }

        return message;
    }

    private static object Value(FieldDescriptor field, JsonElement json, string path) => (field.FieldType, json.ValueKind) switch
    {
        (FieldType.Message, _) => Fill(New(field), json, path),
        (FieldType.String or FieldType.Bytes, _) or (_, JsonValueKind.String) =>
            Scalar(field, $"{Expect(json, JsonValueKind.String, path)}", path),
        _ => Scalar(field, json.GetRawText(), path),
    };

    private static object Scalar(FieldDescriptor field, string text, string path)
    {
        var (culture, isTime) = (CultureInfo.InvariantCulture, field.Name.EndsWith(TimeSuffix, StringComparison.Ordinal));
        return field.FieldType switch
        {
            FieldType.String => (object)text,
            FieldType.Bytes when Base64.IsValid(text) => ByteString.FromBase64(text),
            FieldType.Bool when bool.TryParse(text, out var flag) => flag,
            FieldType.Double when double.TryParse(text, NumberStyles.Float, culture, out var real)
                && double.IsFinite(real) => real,
            FieldType.Int32 when int.TryParse(text, culture, out var whole) => whole,
            FieldType.UInt32 when uint.TryParse(text, culture, out var whole) => whole,
            FieldType.Int64 when long.TryParse(text, culture, out var whole) => whole,
            FieldType.UInt64 when ulong.TryParse(text, culture, out var whole) => whole,
            FieldType.Int64 when isTime && DateTimeOffset.TryParseExact(
                text.Replace("Z", "+00:00", StringComparison.Ordinal), TimeForms, culture, default, out var time) =>
                    UnixTime.Ns(time),
            FieldType.Enum when field.EnumType.Values.FirstOrDefault(
                one => one.Name == text || ShortName(one) == text || $"{one.Number}" == text) is { } named =>
                Enum.ToObject(field.EnumType.ClrType, named.Number),
            _ => throw new InputException($"{path}: '{text[..Math.Min(text.Length, 50)]}' is not " + field.FieldType switch
            {
                FieldType.Bytes => "base64",
                FieldType.Bool => "true or false",
                FieldType.Double => "a number such as 4.25",
                FieldType.Enum => $"one of {string.Join(", ", field.EnumType.Values.Skip(1).Select(ShortName))}",
                _ when isTime => "a time with its zone, such as 2025-01-15T14:30:00Z, or nanoseconds since 1970",
                _ => "a whole number in range",
            }),
        };
    }

    private static T Set<T>(IMessage message, FieldDescriptor field, T value, string path) where T : notnull
    {
        if (field.ContainingOneof?.Accessor.GetCaseFieldDescriptor(message) is { } other)
            throw other == field ? Twice(path) : new InputException($"{path} cannot be given together with {other.Name}");
        field.Accessor.SetValue(message, value);
        return value;
    }

    private static FieldDescriptor? Find(MessageDescriptor type, string name) =>
        type.Fields.InDeclarationOrder().FirstOrDefault(field => field.Name == name || field.JsonName == name);

    private static FieldDescriptor FieldOf(IMessage message, string name, string path)
    {
        static IEnumerable<string> NamesIn(MessageDescriptor type) => type.Fields.InDeclarationOrder().SelectMany(
            field => field.Name == "options" ? NamesIn(field.MessageType).Select(inner => $"options.{inner}") : [field.Name]);
        var owner = message.Descriptor;
        return Find(owner, name) ?? throw new InputException(
            $"'{path}' is no field; {owner.Name} has {string.Join(", ", NamesIn(owner).DefaultIfEmpty("none"))}");
    }

    private static IMessage New(FieldDescriptor field) => field.MessageType.Parser.ParseFrom(ByteString.Empty);

    private static JsonElement Expect(JsonElement json, JsonValueKind kind, string path) => json.ValueKind == kind
        ? json
        : throw new InputException($"{(path.Length > 0 ? path : "the body")} must be a JSON {Names.Of(kind)}");

    private static InputException Twice(string path) => new($"{path} is given twice");
}
