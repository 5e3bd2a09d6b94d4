namespace CurveEngine.Requests;

/// <summary>The values that a caller gave. They go by name, so two sets of the same fields read them alike.</summary>
internal sealed class FieldValues
{
    private readonly Dictionary<string, object?> _values = [];

    public bool Has(Field field) => _values.ContainsKey(field.Name);

    public T? Get<T>(Field<T> field) => _values.TryGetValue(field.Name, out var value) ? (T?)value : field.Absent;

    /// <summary>Sets a field from text. No items, or a switch that is off, leave it absent.</summary>
    /// <exception cref="InputException">Its message starts with the field's name.</exception>
    public void Parse(Field field, IReadOnlyList<string> items)
    {
        try
        {
            if (items.Count > 0 && field.Parse(items) is var value && (field.Type != FieldType.Switch || value is true))
                _values[field.Name] = value;
        }
        catch (InputException error)
        {
            throw new InputException($"{field.Name}: {error.Message}", error);
        }
    }
}
