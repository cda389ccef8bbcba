using System.Runtime.CompilerServices;

namespace HullWhite.Barriers.Numerics;

/// <summary>
/// The logarithm and the exponential to a few percent, for bounds and counts of points, which need many and no digits.
/// The bits of a positive double, read as an integer, are a broken line through its binary logarithm.
/// </summary>
internal static class Rough
{
    private const double BitsPerUnit = (1L << 52) * Gaussian.Log2E;
    private const double BitsOfOne = 1023.0 * (1L << 52);

    // Derived: the exponential of this is still a normal double.
    private const double MostExponent = 700;

    /// <summary>ln x for x ≥ 0, too small by at most 0.06. Zero gives about −709.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Log(double x) => (BitConverter.DoubleToInt64Bits(x) - BitsOfOne) * (1 / BitsPerUnit);

    /// <summary>The largest power of two that is not above x, exactly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double PowerOfTwoBelow(double x) =>
        BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(x) & (-1L << 52));

    /// <summary>exp(x), too large by at most 7%.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Exp(double x)
    {
        x = double.MinNative(double.MaxNative(x, -MostExponent), MostExponent);
        return BitConverter.Int64BitsToDouble(double.ConvertToIntegerNative<long>(x * BitsPerUnit + BitsOfOne));
    }
}
