using System.Collections;
using System.Linq.Expressions;
using System.Reflection;
using System.Text.Json;

namespace CurveEngine.Journal;

/// <summary>One stored field.</summary>
/// <param name="Name">Its name in the JSON.</param>
/// <param name="Member">The property or field that holds it.</param>
/// <param name="Absent">Makes the value that its absence stands for; null for a field that is always written.</param>
internal sealed record StoredField(string Name, MemberInfo Member, Func<object?>? Absent)
{
    public bool IsLeftOut(object? value) => Absent is not null && Absent() is var absent
        && (Equals(value, absent) || (IsEmpty(value) && IsEmpty(absent)));

    private static bool IsEmpty(object? value) => value is IEnumerable items && !items.Cast<object>().Any();
}

/// <summary>How one record type is stored.</summary>
internal abstract class StoredType(Type type, string name)
{
    public Type Type => type;

    /// <summary>Its name in messages and in the list of stored names.</summary>
    public string Name => name;

    /// <summary>The <c>$kind</c> of an event or a change: <c>TimerMark</c> is <c>timer-mark</c>.</summary>
    public string Kind => JsonNamingPolicy.KebabCaseLower.ConvertName(name);

    public List<StoredField> Fields { get; } = [];

    public List<MemberInfo> NotStoredMembers { get; } = [];

    /// <summary>Names what this version does not know in a record that it could read; null if there is nothing.</summary>
    public Func<object, string?>? Unknown { get; protected set; }
}

/// <summary>
/// Declares a type's stored names, which never change, whatever the code calls things. A field that joins a released type is
/// <c>Added</c>. If an older reader may skip it and still reach the same state, its name starts with an underscore.
/// </summary>
internal sealed class StoredType<T>(string name) : StoredType(typeof(T), name)
{
    /// <summary>A field that the type has had from its first release. It is always written.</summary>
    public StoredType<T> Field(string name, Expression<Func<T, object?>> member) => With(new(name, MemberOf(member), null));

    /// <summary>A later field. It is left out while it is null, zero or false, which must mean the old behaviour.</summary>
    public StoredType<T> Added<TValue>(string name, Expression<Func<T, TValue>> member) =>
        With(new(name, MemberOf(member), () => default(TValue)));

    /// <summary>A later field. It is left out while it equals <paramref name="absent"/>, or both are empty.</summary>
    public StoredType<T> Added<TValue>(string name, Expression<Func<T, TValue>> member, Func<TValue> absent) =>
        With(new(name, MemberOf(member), () => absent()));

    /// <summary>A settable property that is no state, such as a cache.</summary>
    public StoredType<T> NotStored(Expression<Func<T, object?>> member)
    {
        NotStoredMembers.Add(MemberOf(member));
        return this;
    }

    /// <summary>Refuses a record in which <paramref name="unknown"/> finds a value of a later version.</summary>
    public StoredType<T> Unless(Func<T, string?> unknown)
    {
        Unknown = record => unknown((T)record);
        return this;
    }

    private static MemberInfo MemberOf(LambdaExpression selector) =>
        ((selector.Body as UnaryExpression)?.Operand ?? selector.Body)
            is MemberExpression { Expression: ParameterExpression, Member: var member }
            ? member
            : throw new ArgumentException($"{selector} names no member of its own type.", nameof(selector));

    private StoredType<T> With(StoredField field)
    {
        Fields.Add(field);
        return this;
    }
}
