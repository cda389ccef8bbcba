using System.Globalization;
using static System.FormattableString;

namespace HullWhite.Barriers.Numerics;

/// <summary>Numbers as they are printed for people: short, and in the invariant culture.</summary>
internal static class Text
{
    // A choice: a longer list shows its first entries, its last and its length, so that it fits a line.
    private const int MostListed = 6;
    private const int Leading = 3;

    /// <summary>Ten significant digits, which hide the rounding in 0.1 + 0.2. Adding 0 turns −0 into 0.</summary>
    public static string Of(double value) => (value + 0.0).ToString("G10", CultureInfo.InvariantCulture);

    /// <summary>As "[1, 2, 3]", or "[1, 2, 3, ..., 40] (40 entries)".</summary>
    public static string Of(ReadOnlySpan<double> values) => values.Length <= MostListed
        ? $"[{Joined(values)}]"
        : Invariant($"[{Joined(values[..Leading])}, ..., {Of(values[^1])}] ({values.Length} entries)");

    /// <summary>As "1 period" or "3 periods".</summary>
    public static string Count(int count, string noun) => Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");

    private static string Joined(ReadOnlySpan<double> values) =>
        string.Join(", ", values.ToArray().Select(value => Of(value)));
}
