using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HullWhite.Barriers.Numerics;

/// <summary>Spans seen as whole vectors, and the linear kernels over them.</summary>
internal static class Lanes
{
    public static int Width => Vector<double>.Count;

    /// <summary>The least multiple of the vector width that holds <paramref name="count"/> numbers.</summary>
    public static int Padded(int count) => (count + Width - 1) & -Width;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<double>> Of(Span<double> padded) => MemoryMarshal.Cast<double, Vector<double>>(padded);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<Vector<double>> Of(ReadOnlySpan<double> padded) => MemoryMarshal.Cast<double, Vector<double>>(padded);

    /// <summary>a·b + c, fused where the hardware can.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Fma(Vector<double> a, Vector<double> b, Vector<double> c) => Vector.MultiplyAddEstimate(a, b, c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Fma(Vector<double> a, Vector<double> b, double c) => Vector.MultiplyAddEstimate(a, b, Vector.Create(c));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Fma(Vector<double> a, double b, double c) => Vector.MultiplyAddEstimate(a, Vector.Create(b), Vector.Create(c));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ReadOnlySpan<Vector<double>> a = Of(left), b = Of(right)[..a.Length];
        Vector<double> sum = default;
        for (int i = 0; i < a.Length; i++)
        {
            sum = Fma(a[i], b[i], sum);
        }

        return Vector.Sum(sum);
    }

    /// <summary>Σ coefficient·vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Combine(ReadOnlySpan<double> coefficients, ReadOnlySpan<Vector<double>> vectors)
    {
        Vector<double> sum = default;
        vectors = vectors[..coefficients.Length];
        for (int k = 0; k < vectors.Length; k++)
        {
            sum = Fma(Vector.Create(coefficients[k]), vectors[k], sum);
        }

        return sum;
    }

    /// <summary>target += factor · source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<Vector<double>> target, double factor, ReadOnlySpan<Vector<double>> source)
    {
        Vector<double> scale = Vector.Create(factor);
        source = source[..target.Length];
        for (int i = 0; i < target.Length; i++)
        {
            target[i] = Fma(scale, source[i], target[i]);
        }
    }
}
