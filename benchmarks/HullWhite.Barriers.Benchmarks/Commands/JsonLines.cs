using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace HullWhite.Barriers.Benchmarks.Commands;

internal static class JsonLines
{
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static void WriteJson<T>(this TextWriter output, T line) =>
        output.WriteLine(JsonSerializer.Serialize(line, Options));

    /// <summary>A measured figure to three significant digits.</summary>
    public static double Rounded(this double value) =>
        double.Parse(FormattableString.Invariant($"{value:G3}"), System.Globalization.CultureInfo.InvariantCulture);
}
