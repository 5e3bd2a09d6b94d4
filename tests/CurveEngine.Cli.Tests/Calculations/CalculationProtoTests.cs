using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using CurveEngine.Server;
using static System.FormattableString;

namespace CurveEngine.Cli.Tests;

/// <summary>The requests' fields define their messages. This writes the proto from them, and holds it to them.</summary>
public sealed partial class CalculationProtoTests
{
    private const string WriteVariable = "CURVE_ENGINE_WRITE_PROTO";
    private const int Columns = 130;

    private const string Head = """
        // Written from the requests' fields in src/CurveEngine.Requests: see "Adding a request" in docs/development.md.
        syntax = "proto3";

        package curveengine.v1;

        import "curveengine/v1/calculation_answers.proto";

        option csharp_namespace = "CurveEngine.V1";

        // The commands on files, as calls. A request's fields are the command's flags, with _ for -. Nothing here changes the
        // server's state, and no name leads to a file on the server.
        service CalculationService
        """;

    private const string SentFile = """

        // A file that comes with a request, in any layout of docs/files.md. It holds at most 16 MiB, packed or unpacked.
        message SentFile {
          // What the request's other fields call it. It may give the date, and a slash puts it in a folder.
          string name = 1;
          // What it holds.
          oneof body {
            // Its bytes: text in any encoding, gzip or a workbook.
            bytes content = 2;
            // Or its text.
            string text = 3;
          }
        }

        """;

    private static readonly string ProtoPath =
        Path.Combine(TestFiles.Root, "protos", "curveengine", "v1", "calculation_service.proto");

    /// <summary>Fields that many requests share stand in a message of their own.</summary>
    private static readonly Group[] Groups =
    [
        new("input", "InputSettings", "The market, the day, and how to read the files.", set => _ = new InputFields(set)),
        new("build", "BuildSettings", "How to build a curve from quotes.", set => _ = new CurveFields(set, new(new()))),
        new("readout", "ReadoutSettings", "What to read off the curve.", set => _ = new ReadoutFields(set)),
    ];

    [Fact]
    public void The_proto_has_every_request_and_field()
    {
        var before = File.Exists(ProtoPath) ? File.ReadAllText(ProtoPath).ReplaceLineEndings("\n") : "";
        var now = Proto(before);
        if (Environment.GetEnvironmentVariable(WriteVariable) == "1")
            File.WriteAllText(ProtoPath, before = now);

        // A comment may lag, so that a new market or method is no reason to write the file again.
        static IEnumerable<string> Code(string proto) => proto.Split('\n').Where(line => line.TrimStart() is not ['/', ..]);
        Assert.True(Code(before).SequenceEqual(Code(now)), $"The proto is out of date. Run this test with {WriteVariable}=1.");
    }

    private static string Proto(string before)
    {
        var text = new StringBuilder($"{Head} {{\n");
        foreach (var request in Request.All)
        {
            var call = Calculations.MethodOf(request);
            text.Append(Comment("  ", request.WithKeys(request.Description, "`")))
                .Append(Invariant($"  rpc {call}({call}Request) returns ({call}Response);\n"));
        }

        text.Append("}\n").Append(SentFile);
        foreach (var group in Groups)
            text.Append(Message(before, group.Type, group.Help, group.Set.Fields.Select(field => LineOf(field, group.Set))));
        foreach (var request in Request.All)
        {
            var name = $"{Calculations.MethodOf(request)}Request";
            text.Append(Message(before, name, $"The flags of `curve-engine {request.Name}`.", LinesOf(request)));
        }

        return $"{text}";
    }

    private static List<Line> LinesOf(Request request)
    {
        var own = request.Fields.Where(field => !field.IsLocal).ToList();
        List<Line> shared = [];
        foreach (var group in Groups)
        {
            // A group's fields stand together. A request may lack one of them, or have its own of that name.
            var end = own.FindIndex(field => AreAlike(field, group.Set.Fields[^1]));
            var start = end < 0 ? end : own.FindLastIndex(end, field => !group.Set.Fields.Exists(one => AreAlike(field, one)));
            if (end - start < group.Set.Fields.Count - 1)
                continue;
            own.RemoveRange(start + 1, end - start);
            shared.Add(new(group.Type, group.Name, group.Help));
        }

        if (request.Fields.Exists(NamesFile))
            shared.Add(new("repeated SentFile", "files", "The files that the other fields name."));
        return [.. own.Select(field => LineOf(field, request)), .. shared];
    }

    private static Line LineOf(Field field, FieldSet owner)
    {
        var value = field.Type switch
        {
            FieldType.Number => "double",
            FieldType.Count => "int32",
            FieldType.Switch => "bool",
            _ => "string",
        };
        var type = field.Shape switch
        {
            FieldShape.List => $"repeated {value}",
            FieldShape.Pairs => $"map<string, {value}>",
            _ => field.Type is FieldType.Number or FieldType.Count ? $"optional {value}" : value,
        };
        var form = field.ValueName == "PCT" && !field.IsArgument ? " In percent."
            : field.ValueName.AsSpan().ContainsAny(":=|") ? $" As {field.ValueName}."
            : NamesFile(field) ? " A name in `files`."
            : "";
        return new(type, field.Key, owner.WithKeys(field.Help, "`") + form + (field.IsRequired ? " Required." : ""));
    }

    private static bool AreAlike(Field one, Field other) => (one.Name, one.Help) == (other.Name, other.Help);

    private static bool NamesFile(Field field) => field.ValueName is "FILE" or "QUOTES" or "POSITIONS" or "DIR";

    /// <summary>A field keeps the number that it has in the file, and a new one takes the next.</summary>
    private static string Message(string before, string name, string help, IEnumerable<Line> lines)
    {
        var old = before.Split($"\nmessage {name} {{") is [_, var rest] ? rest.Split("\n}")[0] : "";
        var numbers = NumberedField().Matches(old)
            .ToDictionary(one => one.Groups[1].Value, one => int.Parse(one.Groups[2].Value, CultureInfo.InvariantCulture));
        var text = new StringBuilder($"\n{Comment("", help)}message {name} {{\n");
        foreach (var (type, key, comment) in lines)
        {
            numbers.TryAdd(key, numbers.Values.DefaultIfEmpty().Max() + 1);
            text.Append(Comment("  ", comment)).Append(Invariant($"  {type} {key} = {numbers[key]};\n"));
        }

        return $"{text}}}\n";
    }

    private static string Comment(string indent, string text)
    {
        var line = $"{indent}// {text}";
        var end = line.Length <= Columns ? line.Length : line.LastIndexOf(' ', Columns);
        return $"{line[..end]}\n{(end < line.Length ? Comment(indent, line[(end + 1)..]) : "")}";
    }

    [GeneratedRegex(@"^  [^/\n]* (\w+) = (\d+);$", RegexOptions.Multiline)]
    private static partial Regex NumberedField();

    private sealed record Line(string Type, string Key, string Help);

    private sealed class Group(string name, string type, string help, Action<FieldSet> declare)
    {
        public string Name => name;

        public string Type => type;

        public string Help => help;

        public FieldSet Set { get; } = Declared(declare);

        private static FieldSet Declared(Action<FieldSet> declare)
        {
            var set = new FieldSet();
            declare(set);
            return set;
        }
    }
}
