namespace CurveEngine.Live;

/// <summary>Finds a curve or a portfolio by its name, in whichever form a list holds them.</summary>
internal static class NamedItems
{
    /// <summary>Negative if there is none. It allocates nothing.</summary>
    public static int IndexOfName<T>(this IReadOnlyList<T> items, string name, Func<T, string> nameOf)
    {
        var index = items.Count - 1;
        while (index >= 0 && nameOf(items[index]) != name)
            index--;
        return index;
    }

    /// <summary>Among all that are defined.</summary>
    public static T Defined<T>(this IReadOnlyList<T> items, string kind, string name, Func<T, string> nameOf) =>
        items.IndexOfName(name, nameOf) is >= 0 and var index
            ? items[index]
            : throw new UnknownNameException(kind, name, items.Select(nameOf));

    /// <summary>Among the curves that this node computes.</summary>
    public static T Curve<T>(this T[] curves, string name, Func<T, string> nameOf, Catalog catalog) =>
        curves.IndexOfName(name, nameOf) is >= 0 and var index
            ? curves[index]
            : throw new ElsewhereException("curve", catalog.Curve(name).Name);

    /// <summary>Among the portfolios that this node computes.</summary>
    public static T Portfolio<T>(this T[] portfolios, string name, Func<T, string> nameOf, Catalog catalog) =>
        portfolios.IndexOfName(name, nameOf) is >= 0 and var index
            ? portfolios[index]
            : throw new ElsewhereException("portfolio", catalog.Portfolio(name).Name);
}
