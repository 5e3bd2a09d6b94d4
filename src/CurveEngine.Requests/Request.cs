namespace CurveEngine.Requests;

/// <summary>
/// One use case: the fields that it takes, and how it answers. It holds no state of a call, so one serves every caller at once.
/// </summary>
/// <param name="name">The command's name. Its gRPC call is <c>Run</c> and this.</param>
/// <param name="description">One sentence, for the help and the protos.</param>
/// <param name="examples">Command lines for the help, without the program's name.</param>
internal abstract partial class Request(string name, string description, params string[] examples) : FieldSet
{
    /// <summary>One of each class in a file named <c>*Request.cs</c>, by name.</summary>
    public static IReadOnlyList<Request> All { get; } = [.. CreateAll().OrderBy(one => one.Name, StringComparer.Ordinal)];

    public string Name => name;

    public string Description => description;

    public IReadOnlyList<string> Examples => examples;

    /// <summary>The fields that name a server's mark, which <see cref="Call.ReadMark"/> must then find.</summary>
    public virtual Field[] MarkNames => [];

    /// <summary>Bad input throws an <see cref="InputException"/>, and no result a <see cref="CalibrationException"/>.</summary>
    public abstract Report Answer(Call call);

    // The project file writes the body.
    private static partial Request[] CreateAll();
}
