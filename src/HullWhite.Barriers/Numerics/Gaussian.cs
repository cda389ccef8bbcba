using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;
using static HullWhite.Barriers.Numerics.Lanes;

namespace HullWhite.Barriers.Numerics;

/// <summary>
/// The normal density and distribution. The vector forms are written out because .NET has no erfc,
/// and <c>Vector.Exp</c> is not inlined and falls to scalar code when one lane is out of range.
/// </summary>
internal static class Gaussian
{
    public const double Peak = 0.3989422804014327;
    public const double Log2E = 1.4426950408889634;

    // Derived: the product of three such exponentials is still a normal double.
    private const double MostExponent = 200;

    // Adding 1.5·2⁵² rounds a number to an integer, and leaves that in the low bits.
    private const double Shifter = 6755399441055744.0;

    public static double Density(double z) => Peak * Math.Exp(-0.5 * z * z);

    /// <summary>Most intervals are half-lines, so half of all calls need no erfc.</summary>
    public static double Distribution(double z) =>
        double.IsNegativeInfinity(z) ? 0 : 0.5 * SpecialFunctions.Erfc(-z * Constants.Sqrt1Over2);

    /// <summary>N(upper) − N(lower), taken in the tail where it does not cancel.</summary>
    public static double Mass(double lower, double upper) =>
        lower + upper > 0 ? Distribution(-lower) - Distribution(-upper) : Distribution(upper) - Distribution(lower);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Density(Vector<double> z) => Exp2(z * z * (-0.5 * Log2E)) * Peak;

    /// <summary>exp(x) to 4e-16 relative. x is held to ±200, so that products never turn subnormal and slow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Exp(Vector<double> x)
    {
        // exp(x) = 2ᵏ·exp(x − k·ln 2), with ln 2 in two parts so that the difference is exact.
        x = Vector.MinNative(Vector.MaxNative(x, Vector.Create(-MostExponent)), Vector.Create(MostExponent));
        Vector<double> shifted = Fma(x, Log2E, Shifter), k = shifted - Vector.Create(Shifter);
        Vector<double> rest =
            Fma(k, Vector.Create(-1.9082149292705877e-10), Fma(k, Vector.Create(-0.6931471803691238), x));
        return PowerOfTwo(shifted, rest * Log2E);
    }

    /// <summary>
    /// 2ˣ for x that is not large. It is cheaper than <see cref="Exp"/>, and held at the same least value.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Exp2(Vector<double> x)
    {
        x = Vector.MaxNative(x, Vector.Create(-MostExponent * Log2E));
        Vector<double> shifted = x + Vector.Create(Shifter);
        return PowerOfTwo(shifted, x - (shifted - Vector.Create(Shifter)));
    }

    /// <summary>
    /// Mills' ratio N(−z)/n(z) for z ≥ 0, which is erfc without its exponential; to 2e-15 relative up to z = 12, and
    /// held constant beyond. The polynomial interpolates (z + 5)·ratio at 18 Chebyshev points in 1/(z + 5); it was
    /// computed in 50-digit arithmetic.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> MillsRatio(Vector<double> z)
    {
        Vector<double> t = Vector<double>.One / (Vector.MinNative(z, Vector.Create(12.0)) + Vector.Create(5.0));
        Vector<double> x = Fma(t, 85.0 / 6, -11.0 / 6), s = x * x;
        Vector<double> even = Fma(Fma(s, -1.4289742952133322e-09, 2.4678752583906373e-08), s, -4.505108520875552e-07);
        Vector<double> odd = Fma(Fma(s, -6.096191474367867e-10, 1.2810412420356603e-08), s, -2.1349431375503118e-07);
        even = Fma(Fma(Fma(even, s, 1.1648945474333749e-05), s, -0.0003424881791580741), s, 0.007388244564543892);
        odd = Fma(Fma(Fma(odd, s, 3.42627450473652e-06), s, -4.5912957289908974e-05), s, -0.00013488435472262182);
        even = Fma(Fma(Fma(even, s, 0.18404763216889172), s, 1.09615643418679), s, 2.5495377341249195);
        odd = Fma(Fma(Fma(odd, s, 0.04814055952822414), s, 0.5102024047412197), s, 1.8716065160886968);
        return t * Fma(odd, x, even);
    }

    /// <summary>
    /// 2 to the power of an integer, given with the shifter added, plus a fraction r within ±½. The polynomial
    /// interpolates (2ʳ − 1)/r at 11 Chebyshev points; it was computed in 50-digit arithmetic, and is summed in three
    /// short chains.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> PowerOfTwo(Vector<double> shifted, Vector<double> r)
    {
        Vector<double> square = r * r, fourth = square * square;
        Vector<double> low =
            Fma(Fma(r, 0.0555041086648216, 0.24022650695910097), square, Fma(r, 0.6931471805599453, 1));
        Vector<double> middle = Fma(r, 0.0013333558146416933, 0.009618129107606885);
        middle = Fma(Fma(r, 1.5252733829839213e-05, 0.00015403530441741856), square, middle);
        Vector<double> high = Fma(r, 1.0178062443959398e-07, 1.3215442584382707e-06);
        high = Fma(Fma(r, 4.454960975460706e-10, 7.072586657066206e-09), square, high);
        Vector<long> exponent = Vector.ShiftLeft(Vector.AsVectorInt64(shifted), 52);
        return Vector.AsVectorDouble(Vector.AsVectorInt64(Fma(Fma(high, fourth, middle), fourth, low)) + exponent);
    }
}
