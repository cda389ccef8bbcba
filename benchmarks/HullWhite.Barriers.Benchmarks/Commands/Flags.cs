using System.Globalization;

namespace HullWhite.Barriers.Benchmarks.Commands;

/// <summary>The options of a command: each a name, followed by a value unless it is a switch.</summary>
public sealed class Flags
{
    private readonly Dictionary<string, string?> _values = [];

    public Flags(string[] words, params string[] known)
    {
        for (int i = 0; i < words.Length; i++)
        {
            string name = known.Contains(words[i])
                ? words[i]
                : throw new FormatException($"Unknown option '{words[i]}'; expected {string.Join(", ", known)}.");
            _values[name] = i + 1 < words.Length && !words[i + 1].StartsWith("--", StringComparison.Ordinal)
                ? words[++i]
                : null;
        }
    }

    public PricingSettings Settings => new() { Method = Method, Tolerance = Number("--tolerance", 1e-9) };

    private PricingMethod Method => _values.GetValueOrDefault("--method", "auto") switch
    {
        "auto" => PricingMethod.Automatic,
        "hp" => PricingMethod.HeatPotentials,
        "git" => PricingMethod.IntegralTransform,
        var other => throw new FormatException($"--method is '{other}'; expected hp or git."),
    };

    public bool Has(string name) => _values.ContainsKey(name);

    public double Number(string name, double fallback) =>
        _values.TryGetValue(name, out string? text)
            ? double.Parse(text ?? throw new FormatException($"{name} needs a number."), CultureInfo.InvariantCulture)
            : fallback;
}
