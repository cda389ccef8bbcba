using System.Numerics;
using System.Runtime.CompilerServices;

namespace HullWhite.Barriers.Numerics;

/// <summary>Nodes on [0, 1], and the constant matrix that turns values at them into a Chebyshev series.</summary>
internal sealed class Interpolation
{
    // For each vector of coefficients in turn, what each value gives to it.
    private readonly Vector<double>[] _transform;

    public Interpolation(double[] nodes)
    {
        Nodes = nodes;
        Count = nodes.Length;
        InverseSteps = [.. nodes.Skip(1).Select((node, j) => 1 / (node - nodes[j]))];
        NodeLanes = Lanes.Pack(nodes, nodes[^1]);
        _transform = new Vector<double>[NodeLanes.Length * Count];
        double[] angles = [.. nodes.Select((_, q) => (q + 0.5) / Count)];
        for (int j = 0; j < Count; j++)
        {
            // The cosine transform of node j's Lagrange polynomial.
            double[] values = [.. angles.Select(angle => Lagrange(j, 0.5 + 0.5 * double.CosPi(angle)))];
            double Coefficient(int k) =>
                angles.Select((angle, q) => values[q] * double.CosPi(k * angle)).Sum() * (k == 0 ? 1 : 2) / Count;
            Vector<double>[] series = Lanes.Pack([.. Enumerable.Range(0, Count).Select(Coefficient)], 0);
            for (int i = 0; i < series.Length; i++)
            {
                _transform[i * Count + j] = series[i];
            }
        }
    }

    /// <summary>Nine Chebyshev points, for a caller's function.</summary>
    public static Interpolation Coarse { get; } = AtExtremes(9);

    /// <summary>Seventeen Chebyshev points, for a caller's function.</summary>
    public static Interpolation Fine { get; } = AtExtremes(Chebyshev.MostTerms);

    public double[] Nodes { get; }

    /// <summary>The nodes, padded with copies of the last.</summary>
    public Vector<double>[] NodeLanes { get; }

    /// <summary>One over the distance from each node to the next.</summary>
    public double[] InverseSteps { get; }

    public int Count { get; }

    /// <summary>The count, padded to whole vectors.</summary>
    public int Stride => Lanes.Padded(Count);

    /// <summary>The extreme points of a Chebyshev polynomial, which include both ends.</summary>
    public static Interpolation AtExtremes(int count) =>
        new([.. Enumerable.Range(0, count).Select(j => Math.Pow(double.SinPi(0.5 * j / (count - 1)), 2))]);

    /// <summary>
    /// The first and the last time strictly inside an interval of positive times; time zero counts as inside.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector<double> Earliest, Vector<double> Latest) Inside(double from, double to) => (
        Vector.Create(from == 0 ? 0 : BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(from) + 1)),
        Vector.Create(BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(to) - 1)));

    /// <summary>The polynomial that is 1 at one node and 0 at the others.</summary>
    public double Lagrange(int node, double z)
    {
        double value = 1;
        for (int k = 0; k < Nodes.Length; k++)
        {
            value *= k == node ? 1 : (z - Nodes[k]) / (Nodes[node] - Nodes[k]);
        }

        return value;
    }

    /// <summary>Writes the series through the values, as whole vectors. The two spans must not overlap.</summary>
    public void Fit(ReadOnlySpan<double> values, Span<Vector<double>> series)
    {
        values = values[..Count];
        Vector<double> first = Vector.Create(values[0]);
        for (int i = 0; i < NodeLanes.Length; i++)
        {
            // Differences keep the rounding of a nearly constant function out of the higher coefficients.
            ReadOnlySpan<Vector<double>> row = _transform.AsSpan(i * values.Length, values.Length);
            Vector<double> sum = i == 0 ? Vector.Equals<double>(Vector<double>.Indices, default) & first : default;
            for (int j = 1; j < values.Length; j++)
            {
                sum = Lanes.Fma(Vector.Create(values[j]) - first, row[j], sum);
            }

            series[i] = sum;
        }
    }

    /// <summary>
    /// Fits f on [from, to], read just inside the ends, where it may jump. Returns the largest magnitude.
    /// </summary>
    public double Fit(Func<double, double> f, double from, double to, Span<double> series)
    {
        Span<double> values = stackalloc double[Stride], padded = stackalloc double[Stride];
        double largest = 0;
        for (int i = 0; i < NodeLanes.Length; i++)
        {
            Lanes.Of(values)[i] = Lanes.Each(TimesOf(i, from, to), f, static (function, time) => function(time));
        }

        foreach (double value in values)
        {
            largest = Math.Max(largest, Math.Abs(value));
        }

        Fit(values, Lanes.Of(padded));
        padded[..Count].CopyTo(series);
        return largest;
    }

    /// <summary>One vector of the nodes on [from, to], kept strictly inside it but for time zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> TimesOf(int vector, double from, double to)
    {
        (Vector<double> earliest, Vector<double> latest) = Inside(from, to);
        return Vector.MaxNative(Vector.MinNative(Lanes.Fma(NodeLanes[vector], to - from, from), latest), earliest);
    }

    /// <summary>
    /// Turns the integrals of something against each Tₖ into those against each node's Lagrange polynomial.
    /// </summary>
    public void ToWeights(ReadOnlySpan<Vector<double>> moments, Span<Vector<double>> weights)
    {
        for (int i = 0; i < NodeLanes.Length; i++)
        {
            ReadOnlySpan<Vector<double>> some = moments[(i * Lanes.Width)..];
            int count = Math.Min(Lanes.Width, some.Length);
            for (int j = 0; j < Count; j++)
            {
                weights[j] += Lanes.Combine(Lanes.Flat(_transform.AsSpan(i * Count + j, 1))[..count], some);
            }
        }
    }
}
