namespace HullWhite.Barriers.Tests.Shims;

/// <summary>The numbers on which each shim is compared with .NET's own function.</summary>
internal static class Samples
{
    private const double LeastNormal = 2.2250738585072014e-308;

    private static readonly double[] Sizes =
    [
        0, double.Epsilon, 3 * double.Epsilon, Math.BitDecrement(LeastNormal), LeastNormal, 1e-17, 0.1, 0.25, 0.5,
        Math.BitDecrement(1), 1, Math.BitIncrement(1), 1 + 1e-9, 1.5, 2, 7.75, 709, 1 << 28, 1e15 + 0.5, 1e200,
        double.MaxValue, double.PositiveInfinity, double.NaN,
    ];

    public static double[] Edges { get; } = [.. Sizes, .. Sizes.Select(size => -size)];

    /// <summary>The edges, an even spread over a few units, and a spread over every exponent.</summary>
    public static double[] Numbers { get; } =
    [
        .. Edges,
        .. Enumerable.Range(-2000, 4000).Select(i => i / 499.0),
        .. Enumerable.Range(-1074, 2098).Select(n => Math.ScaleB(1 + Math.Abs(Math.Sin(n)), n)),
    ];

    public static IEnumerable<(double X, double Y)> Pairs => Edges.SelectMany(_ => Edges, (x, y) => (x, y));

    /// <summary>Equal to the last bit, with the sign of zero. Any NaN equals any other.</summary>
    public static void AssertSame(double expected, double actual) => Assert.Equal($"{expected:R}", $"{actual:R}");
}
