using System.Numerics;
using System.Runtime.CompilerServices;

namespace HullWhite.Barriers.Numerics;

/// <summary>Polynomials in powers of z, lowest first.</summary>
internal static class Horner
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Value(ReadOnlySpan<double> powers, double z)
    {
        double value = 0;
        for (int k = powers.Length - 1; k >= 0; k--)
        {
            value = double.MultiplyAddEstimate(value, z, powers[k]);
        }

        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Value(ReadOnlySpan<double> powers, Vector<double> z)
    {
        Vector<double> value = default;
        for (int k = powers.Length - 1; k >= 0; k--)
        {
            value = Lanes.Fma(value, z, powers[k]);
        }

        return value;
    }

    /// <summary>
    /// The divided difference (p(a) − p(b))/(a − b), free of cancellation; the derivative when a = b.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Slope(ReadOnlySpan<double> powers, Vector<double> a, Vector<double> b)
    {
        Vector<double> quotient = default, slope = default;
        for (int k = powers.Length - 1; k > 0; k--)
        {
            quotient = Lanes.Fma(quotient, a, powers[k]);
            slope = Lanes.Fma(slope, b, quotient);
        }

        return slope;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Slope(ReadOnlySpan<double> powers, double a, double b) =>
        Slope(powers, Vector.Create(a), Vector.Create(b)).ToScalar();

    /// <summary>The divided difference from one point to each z, and the derivative at z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector<double> Chord, Vector<double> Tangent) Slopes(
        ReadOnlySpan<double> powers, Vector<double> from, Vector<double> z)
    {
        Vector<double> quotient = default, chord = default, chordSlope = default;
        for (int k = powers.Length - 1; k > 0; k--)
        {
            quotient = Lanes.Fma(quotient, from, powers[k]);
            chordSlope = Lanes.Fma(chordSlope, z, chord);
            chord = Lanes.Fma(chord, z, quotient);
        }

        return (chord, Lanes.Fma(z - from, chordSlope, chord));
    }
}
