using System.Runtime.CompilerServices;

namespace HullWhite.Barriers.Reference;

/// <summary>Reads the fields of a case, and says which one is missing or malformed.</summary>
internal static class CaseFields
{
    public static TimeFunction ToFunction(this FunctionTerms terms) => terms.Kind switch
    {
        "constant" => terms.Scale,
        "exponential" => TimeFunction.Exponential(terms.Scale, terms.Decay),
        "piecewiseConstant" => TimeFunction.PiecewiseConstant(Need(terms.Times), Need(terms.Values)),
        "piecewiseLinear" => TimeFunction.PiecewiseLinear(Need(terms.Times), Need(terms.Values)),
        var kind => throw new FormatException($"Unknown function of time '{kind}'."),
    };

    public static bool Choose(string? word, string yes, string no) => word == yes || word == no
        ? word == yes
        : throw new FormatException($"Expected '{yes}' or '{no}', not '{word}'.");

    public static double Need(double? value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value is { } number && !double.IsNaN(number) ? number : throw Missing(name);

    public static T Need<T>(T? value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : class => value ?? throw Missing(name);

    private static FormatException Missing(string name) => new($"The case lacks {name.Split('.')[^1]}.");
}
