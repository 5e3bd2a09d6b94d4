using System.Collections;
using System.Globalization;
using System.Text;
using CurveEngine.Files;
using CurveEngine.Requests;
using Google.Protobuf;

namespace CurveEngine.Server;

/// <summary>Gives a request's fields the values of a message's, by name.</summary>
internal static class RequestMessages
{
    public static void Read(IMessage message, Request request, FieldValues values, SentFiles files)
    {
        foreach (var sent in message.Descriptor.Fields.InFieldNumberOrder())
        {
            switch (sent.HasPresence && !sent.Accessor.HasValue(message) ? null : sent.Accessor.GetValue(message))
            {
                case null or "" or false or ICollection { Count: 0 }:
                    break;
                case IEnumerable<V1.SentFile> sentFiles:
                    foreach (var file in sentFiles)
                        files.Add(file.Name, file.HasText ? Encoding.UTF8.GetBytes(file.Text) : file.Content.ToByteArray());
                    break;
                case IMessage shared:
                    Read(shared, request, values, files);
                    break;
                case var value:
                    var field = request.Find(sent.Name) is { IsLocal: false } known
                        ? known
                        : throw new InputException($"{sent.Name} does not apply to {request.Name}");
                    var (items, max) = (ItemsOf(value), sent.Name == "at" ? Limits.GridPoints : Limits.RiskFactors);
                    Limits.Require(items.Length, max, $"items in {sent.Name}");
                    values.Parse(field, values.Has(field) ? throw new InputException($"{sent.Name} is given twice") : items);
                    break;
            }
        }
    }

    /// <summary>A number's text is exact, so it meets the same checks as a flag's and keeps every bit.</summary>
    private static string[] ItemsOf(object value) => value switch
    {
        IDictionary map => [.. map.Keys.Cast<string>().Select(key => $"{key}={Text(map[key])}")],
        IList list => [.. list.Cast<object>().Select(Text)],
        _ => [Text(value)],
    };

    private static string Text(object? value) => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
}
