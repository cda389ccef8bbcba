using System.Text.Json;
using System.Text.Json.Serialization;

namespace HullWhite.Barriers.Reference;

/// <summary>Reads files of cases.</summary>
public static class CaseFile
{
    private static readonly JsonSerializerOptions Plain = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    private static readonly JsonSerializerOptions WithFunctions =
        new(Plain) { Converters = { new FunctionConverter() } };

    /// <summary>The files in which every case is a single option under a barrier.</summary>
    public static IReadOnlyList<string> Names { get; } =
        ["paper", "single", "double", "hard", "limits", "rebate", "rates", "schedule"];

    /// <summary>The files of contracts with long schedules, some of which have no barrier.</summary>
    public static IReadOnlyList<string> ScheduledNames { get; } = ["dates", "term-sheets", "exercise"];

    public static ReferenceCase[] Load(string name) =>
        [.. Entries(Path.Combine(AppContext.BaseDirectory, "Cases", name + ".json")).Select(Parse)];

    public static IEnumerable<ReferenceCase> LoadAll() => Names.SelectMany(Load);

    /// <summary>The entries of a file, unparsed, so that one malformed case need not spoil the others.</summary>
    public static JsonElement[] Entries(string path) =>
        JsonSerializer.Deserialize<JsonElement[]>(File.ReadAllText(path))
            ?? throw new JsonException("Expected an array of cases.");

    public static ReferenceCase Parse(JsonElement entry) =>
        entry.Deserialize<ReferenceCase>(WithFunctions) ?? throw new JsonException("Expected a case.");

    private sealed class FunctionConverter : JsonConverter<FunctionTerms>
    {
        public override FunctionTerms? Read(
            ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.Number
                ? reader.GetDouble()
                : JsonSerializer.Deserialize<FunctionTerms>(ref reader, Plain);

        public override void Write(Utf8JsonWriter writer, FunctionTerms value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, value, Plain);
    }
}
