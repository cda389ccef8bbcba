using System.Numerics;
using System.Runtime.CompilerServices;

namespace HullWhite.Barriers.Numerics;

/// <summary>Interpolation at the Chebyshev extreme points of [0, 1], in the basis Tₖ(2z − 1).</summary>
internal sealed class Chebyshev
{
    public const int MaxPoints = 17;

    private static readonly double[][] Powers = PowerTable();
    private readonly double[][] _transform;

    private Chebyshev(int degree)
    {
        Nodes = [.. Enumerable.Range(0, degree + 1).Select(j => Math.Pow(double.SinPi(0.5 * j / degree), 2))];
        double EndWeight(int i) => i == 0 || i == degree ? 0.5 : 1;
        _transform = new double[degree + 1][];
        for (int j = 0; j <= degree; j++)
        {
            _transform[j] = new double[Lanes.Padded(degree + 1)];
            for (int k = 0; k <= degree; k++)
            {
                _transform[j][k] = 2.0 / degree * EndWeight(j) * EndWeight(k) * double.CosPi((double)k * (degree - j) / degree);
            }
        }
    }

    /// <summary>Degree 8. Its nodes are the even nodes of <see cref="Fine"/>.</summary>
    public static Chebyshev Coarse { get; } = new(8);

    /// <summary>Degree 16.</summary>
    public static Chebyshev Fine { get; } = new(16);

    public double[] Nodes { get; }

    public int Points => Nodes.Length;

    /// <summary>The size of the last two coefficients, which stands for the error of the series.</summary>
    public static double Tail(ReadOnlySpan<double> series) => Math.Abs(series[^1]) + Math.Abs(series[^2]);

    /// <summary>The first coefficient that the series lacks, extrapolated from how its last ones fall, but no faster than <paramref name="leastDecay"/>.</summary>
    public static double NextCoefficient(ReadOnlySpan<double> series, double leastDecay = 0)
    {
        double tail = Tail(series), earlier = Tail(series[..^4]);
        double decay = tail < earlier ? double.MaxNative(Math.Sqrt(Math.Sqrt(tail / earlier)), leastDecay) : 1;
        return decay * (Math.Abs(series[^1]) + decay * Math.Abs(series[^2]));
    }

    /// <summary>What the rounding of the sample times puts into the series of a steep function on [from, to].</summary>
    public static double TimeRounding(ReadOnlySpan<double> series, double from, double to) => 2e-16 * Math.Abs(series[1]) * to / (to - from);

    /// <summary>How many leading coefficients remain when trailing ones of total size <paramref name="allowance"/> are dropped.</summary>
    public static int Needed(ReadOnlySpan<double> series, double allowance)
    {
        int count = series.Length;
        while (count > 2 && (allowance -= Math.Abs(series[count - 1])) >= 0)
        {
            count--;
        }

        return count;
    }

    /// <summary>Rewrites a series in powers of z. This is well conditioned only for a series that has converged.</summary>
    public static void ToPowers(ReadOnlySpan<double> series, Span<double> powers)
    {
        powers[..series.Length].Clear();
        for (int k = series.Length - 1; k >= 0; k--)
        {
            double[] row = Powers[k];
            for (int i = 0; i < row.Length; i++)
            {
                powers[i] += series[k] * row[i];
            }
        }
    }

    /// <summary>weight·Tₖ(2z − 1) for each k, by the recurrence from T₀ = 1 and T₋₁ = T₁.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Basis(Vector<double> z, Vector<double> weight, Span<Vector<double>> basis)
    {
        Vector<double> twice = Lanes.Fma(z, 4, -2), current = weight, before = weight * twice * 0.5;
        foreach (ref Vector<double> entry in basis)
        {
            entry = current;
            (current, before) = (Lanes.Fma(twice, current, -before), current);
        }
    }

    /// <summary>The series, one term longer, of <paramref name="start"/> plus the integral from 0 to z.</summary>
    public static void Integrate(ReadOnlySpan<double> series, double start, Span<double> integral)
    {
        integral[0] = start;
        for (int k = 1; k <= series.Length; k++)
        {
            integral[k] = ((k == 1 ? 2 : 1) * series[k - 1] - (k + 1 < series.Length ? series[k + 1] : 0)) / (4 * k);
            integral[0] += k % 2 == 0 ? -integral[k] : integral[k];
        }
    }

    /// <summary>Clenshaw's recurrence.</summary>
    public static double Evaluate(ReadOnlySpan<double> series, double z)
    {
        double twice = 4 * z - 2, next = 0, current = 0;
        for (int k = series.Length - 1; k > 0; k--)
        {
            (current, next) = (double.MultiplyAddEstimate(twice, current, series[k] - next), current);
        }

        return 0.5 * twice * current + series[0] - next;
    }

    /// <summary>The series through values at the nodes.</summary>
    public void Fit(ReadOnlySpan<double> values, Span<double> series)
    {
        // Differences from the first value keep the rounding of a nearly constant function out of the higher coefficients.
        Span<double> sum = stackalloc double[Lanes.Padded(MaxPoints)];
        Span<Vector<double>> lanes = Lanes.Of(sum[..Lanes.Padded(Points)]);
        for (int j = 1; j < Points; j++)
        {
            Lanes.AddScaled(lanes, values[j] - values[0], Lanes.Of(_transform[j].AsSpan()));
        }

        sum[0] += values[0];
        sum[..Points].CopyTo(series);
    }

    /// <summary>Fits f on [from, to], reading it just inside the ends, where it may jump. Returns the largest magnitude met.</summary>
    public double Fit(Func<double, double> f, double from, double to, Span<double> series)
    {
        Span<double> values = stackalloc double[Points];
        double largest = 0;
        for (int j = 0; j < Points; j++)
        {
            values[j] = f(TimeOf(j, from, to));
            largest = Math.Max(largest, Math.Abs(values[j]));
        }

        Fit(values, series);
        return largest;
    }

    /// <summary>Node <paramref name="index"/> on [from, to], kept strictly inside it unless it is time zero.</summary>
    public double TimeOf(int index, double from, double to) =>
        index == 0 && from == 0 ? 0 : Math.Max(Math.Min(from + (to - from) * Nodes[index], Math.BitDecrement(to)), Math.BitIncrement(from));

    private static double[][] PowerTable()
    {
        var table = new double[MaxPoints][];
        (table[0], table[1]) = ([1], [-1, 2]);
        for (int k = 2; k < MaxPoints; k++)
        {
            double[] last = table[k - 1], before = table[k - 2];
            table[k] = [.. Enumerable.Range(0, k + 1).Select(i => 4 * last.ElementAtOrDefault(i - 1) - 2 * last.ElementAtOrDefault(i) - before.ElementAtOrDefault(i))];
        }

        return table;
    }
}
