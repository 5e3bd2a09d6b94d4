using Google.Protobuf.Reflection;

namespace CurveEngine.Server;

/// <summary>
/// The tables of a response: one for each list of messages in it, and a summary. A new field takes its place by itself.
/// </summary>
internal sealed class MessageTables
{
    private const string Summary = "summary";

    private readonly OrderedDictionary<string, MessageTable> _tables = [];

    public MessageTables(MessageDescriptor response)
    {
        // Breadth first, so that of two lists with one name the outer keeps it.
        var paths = new Queue<FieldDescriptor[]>([[]]);
        while (paths.TryDequeue(out var path))
        {
            if (path is [.., { IsRepeated: true } list] && !_tables.TryAdd(list.Name, new(response, path)))
                _tables.Add($"{path[^2].Name}_{list.Name}", new(response, path));
            var fields = MessageTable.FieldsOf(path is [.., var last] ? last.MessageType : response);
            foreach (var field in fields.Where(field => field is { FieldType: FieldType.Message, IsMap: false }))
                paths.Enqueue([.. path, field]);
        }

        _tables.Add(Summary, new(response, []));
    }

    public IEnumerable<string> Names => _tables.Keys;

    /// <summary>With no name, the one that the call is chiefly for.</summary>
    public MessageTable Named(string? name) =>
        _tables.GetValueOrDefault(name ?? (_tables.ContainsKey("points") ? "points" : Names.First(one => one != "unpriced")))
        ?? throw new InputException($"table '{name}' is not one of {string.Join(", ", Names)}");
}
