using System.Numerics;
using System.Runtime.CompilerServices;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>The heat kernel n(d, age) = exp(−d²/(2·age))/√(2π·age), from many sources to one target.</summary>
internal static class HeatKernel
{
    /// <summary>The kernel is negligible beyond this many standard deviations.</summary>
    public const double Reach = 8;

    /// <summary>row = α·n + β·∂n/∂x, with d = x − place and age = offset − clock.</summary>
    public static void Row(ReadOnlySpan<double> clocks, ReadOnlySpan<double> places, double offset, double x, double alpha, double beta, Span<double> row)
    {
        Span<Vector<double>> result = Lanes.Of(row);
        ReadOnlySpan<Vector<double>> clock = Lanes.Of(clocks)[..result.Length], place = Lanes.Of(places)[..result.Length];
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = Mixed(Vector.Create(x) - place[i], Vector.Create(offset) - clock[i], Vector.Create(alpha), beta);
        }
    }

    /// <summary>row = ∂²n/∂x².</summary>
    public static void CurvatureRow(ReadOnlySpan<double> clocks, ReadOnlySpan<double> places, double x, Span<double> row)
    {
        Span<Vector<double>> result = Lanes.Of(row);
        for (int i = 0; i < result.Length; i++)
        {
            Vector<double> inverse = Vector<double>.One / Vector.SquareRoot(-Lanes.Of(clocks)[i]), z = (Vector.Create(x) - Lanes.Of(places)[i]) * inverse;
            result[i] = Gaussian.Density(z) * inverse * Lanes.Fma(z, z, -1) * inverse * inverse;
        }
    }

    /// <summary>α·n + β·∂n/∂d = n·(α − β·d/age).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Mixed(Vector<double> distance, Vector<double> age, Vector<double> alpha, double beta)
    {
        Vector<double> inverse = Vector<double>.One / age, slope = distance * inverse;
        return Gaussian.Exp(distance * slope * -0.5) * Vector.SquareRoot(inverse) * Lanes.Fma(slope, Vector.Create(-beta), alpha) * Gaussian.Peak;
    }
}
