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

    public static double Density(double z) => Peak * Math.Exp(-0.5 * z * z);

    public static double Distribution(double z) => 0.5 * SpecialFunctions.Erfc(-z * Constants.Sqrt1Over2);

    /// <summary>N(upper) − N(lower), taken in the tail where it does not cancel.</summary>
    public static double Mass(double lower, double upper) =>
        lower + upper > 0 ? Distribution(-lower) - Distribution(-upper) : Distribution(upper) - Distribution(lower);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Density(Vector<double> z) => Exp(z * z * -0.5) * Peak;

    /// <summary>exp(x) to 2e-15 relative. x is held to ±200, so that products of results never turn subnormal and slow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Exp(Vector<double> x)
    {
        // Adding 1.5·2⁵² rounds x/ln 2 to an integer k and leaves it in the low bits; then exp(x) = 2ᵏ·exp(r), |r| ≤ ln 2 / 2.
        const double Shifter = 6755399441055744.0;
        x = Vector.MinNative(Vector.MaxNative(x, Vector.Create(-200.0)), Vector.Create(200.0));
        Vector<double> shifted = Fma(x, 1.4426950408889634, Shifter);
        Vector<double> k = shifted - Vector.Create(Shifter);
        Vector<double> r = Fma(k, Vector.Create(-1.9082149292705877e-10), Fma(k, Vector.Create(-0.6931471803691238), x));

        // The Taylor series to r¹², as even and odd halves that run side by side.
        Vector<double> s = r * r;
        Vector<double> even = Fma(Fma(Fma(Fma(Fma(Fma(s, 1.0 / 479001600, 1.0 / 3628800), s, 1.0 / 40320), s, 1.0 / 720), s, 1.0 / 24), s, 0.5), s, 1);
        Vector<double> odd = Fma(Fma(Fma(Fma(Fma(s, 1.0 / 39916800, 1.0 / 362880), s, 1.0 / 5040), s, 1.0 / 120), s, 1.0 / 6), s, 1);
        return Vector.AsVectorDouble(Vector.AsVectorInt64(Fma(odd, r, even)) + Vector.ShiftLeft(Vector.AsVectorInt64(shifted), 52));
    }

    /// <summary>
    /// Mills' ratio N(−z)/n(z) for z ≥ 0, which is erfc without its exponential; to 2e-15 relative up to z = 12, and held constant beyond.
    /// The polynomial interpolates (z + 5)·ratio at 18 Chebyshev points in 1/(z + 5); it was computed in 50-digit arithmetic.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> MillsRatio(Vector<double> z)
    {
        Vector<double> t = Vector<double>.One / (Vector.MinNative(z, Vector.Create(12.0)) + Vector.Create(5.0));
        Vector<double> x = Fma(t, 85.0 / 6, -11.0 / 6), s = x * x;
        Vector<double> even = Fma(Fma(Fma(Fma(s, -1.4289742952133322e-09, 2.4678752583906373e-08), s, -4.505108520875552e-07), s, 1.1648945474333749e-05), s, -0.0003424881791580741);
        Vector<double> odd = Fma(Fma(Fma(Fma(s, -6.096191474367867e-10, 1.2810412420356603e-08), s, -2.1349431375503118e-07), s, 3.42627450473652e-06), s, -4.5912957289908974e-05);
        even = Fma(Fma(Fma(Fma(even, s, 0.007388244564543892), s, 0.18404763216889172), s, 1.09615643418679), s, 2.5495377341249195);
        odd = Fma(Fma(Fma(Fma(odd, s, -0.00013488435472262182), s, 0.04814055952822414), s, 0.5102024047412197), s, 1.8716065160886968);
        return t * Fma(odd, x, even);
    }
}
