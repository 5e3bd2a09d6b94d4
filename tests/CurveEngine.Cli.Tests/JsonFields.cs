using System.Text.Json;

namespace CurveEngine.Cli.Tests;

internal static class JsonFields
{
    public static double Number(this JsonElement json, string name) => json.GetProperty(name).GetDouble();

    public static string? Text(this JsonElement json, string name) => json.GetProperty(name).GetString();

    public static bool Flag(this JsonElement json, string name) => json.GetProperty(name).GetBoolean();

    public static bool IsNull(this JsonElement json, string name) => json.GetProperty(name).ValueKind == JsonValueKind.Null;

    public static JsonElement[] Rows(this JsonElement json, string table) => [.. json.GetProperty(table).EnumerateArray()];

    public static JsonElement Row(this JsonElement json, string table, string id) =>
        json.Rows(table).Single(row => row.Text("id") == id);

    public static void AssertColumn(
        this JsonElement json, string table, string column, double[] expected, double tolerance = 1e-6) =>
        Assert.Equal(expected, json.Rows(table).Select(row => row.Number(column)), (a, b) => Math.Abs(a - b) <= tolerance);
}
