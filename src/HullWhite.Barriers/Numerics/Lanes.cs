using System.Numerics;
using System.Runtime.CompilerServices;

namespace HullWhite.Barriers.Numerics;

/// <summary>Spans seen as whole vectors, and the linear kernels over them.</summary>
internal static class Lanes
{
    public static int Width => Vector<double>.Count;

    /// <summary>The least multiple of the vector width that holds <paramref name="count"/> numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Padded(int count) => (count + Width - 1) & -Width;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<double>> Of(Span<double> padded) => Spans.Cast<double, Vector<double>>(padded);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<Vector<double>> Of(ReadOnlySpan<double> padded) =>
        Spans.Cast<double, Vector<double>>(padded);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<double> Flat(Span<Vector<double>> vectors) => Spans.Cast<Vector<double>, double>(vectors);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<double> Flat(ReadOnlySpan<Vector<double>> vectors) =>
        Spans.Cast<Vector<double>, double>(vectors);

    /// <summary>The numbers as whole vectors, filled up with <paramref name="padding"/>.</summary>
    public static Vector<double>[] Pack(ReadOnlySpan<double> numbers, double padding)
    {
        var vectors = new Vector<double>[Padded(numbers.Length) / Width];
        Flat(vectors.AsSpan()).Fill(padding);
        numbers.CopyTo(Flat(vectors.AsSpan()));
        return vectors;
    }

    /// <summary>A scalar function of each lane. It is called once for a run of equal lanes.</summary>
    public static Vector<double> Each<TState>(Vector<double> x, TState state, Func<TState, double, double> function)
    {
        Span<double> results = stackalloc double[Width];
        for (int i = 0; i < Width; i++)
        {
            results[i] = i > 0 && x[i] == x[i - 1] ? results[i - 1] : function(state, x[i]);
        }

        return Of(results)[0];
    }

    /// <summary>A number in the first lane, and zero in the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Alone(double x) => Vector.CreateScalar(x);

    /// <summary>a·b + c, fused where the hardware can.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Fma(Vector<double> a, Vector<double> b, Vector<double> c) =>
        Vector.MultiplyAddEstimate(a, b, c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Fma(Vector<double> a, Vector<double> b, double c) => Fma(a, b, Vector.Create(c));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Fma(Vector<double> a, double b, double c) =>
        Fma(a, Vector.Create(b), Vector.Create(c));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Last(Vector<double> x) => x[Width - 1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Least(Vector<double> x)
    {
        // Halves are folded in registers where the width is the usual one.
        if (Width == 4)
        {
            return double.MinNative(double.MinNative(x[0], x[1]), double.MinNative(x[2], x[3]));
        }

        double least = x[0];
        for (int i = 1; i < Width; i++)
        {
            least = double.MinNative(least, x[i]);
        }

        return least;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Most(Vector<double> x) => -Least(-x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<Vector<double>> left, ReadOnlySpan<Vector<double>> right)
    {
        right = right[..left.Length];
        Vector<double> sum = default;
        for (int i = 0; i < left.Length; i++)
        {
            sum = Fma(left[i], right[i], sum);
        }

        return Vector.Sum(sum);
    }

    /// <summary>Σ coefficient·vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Combine(ReadOnlySpan<double> coefficients, ReadOnlySpan<Vector<double>> vectors)
    {
        // Two sums run side by side, which halves the wait for each other's results.
        Vector<double> even = default, odd = default;
        vectors = vectors[..coefficients.Length];
        int k = 0;
        for (; k < vectors.Length - 1; k += 2)
        {
            even = Fma(Vector.Create(coefficients[k]), vectors[k], even);
            odd = Fma(Vector.Create(coefficients[k + 1]), vectors[k + 1], odd);
        }

        return k < vectors.Length ? Fma(Vector.Create(coefficients[k]), vectors[k], even) + odd : even + odd;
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
