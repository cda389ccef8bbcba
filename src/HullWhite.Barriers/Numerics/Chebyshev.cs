using System.Numerics;
using System.Runtime.CompilerServices;

namespace HullWhite.Barriers.Numerics;

/// <summary>Series on [0, 1] in the basis Tₖ(2z − 1).</summary>
internal static class Chebyshev
{
    public const int MostTerms = 17;

    // For each vector of powers in turn, what each Tₖ gives to it.
    private static readonly Vector<double>[] Powers = PowerTable();

    /// <summary>The size of the last two coefficients, which stands for the error of the series.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Tail(ReadOnlySpan<double> series) => Math.Abs(series[^1]) + Math.Abs(series[^2]);

    /// <summary>The first coefficient that the series lacks, if its last ones go on falling as they do.</summary>
    public static double NextCoefficient(ReadOnlySpan<double> series)
    {
        double tail = Tail(series), earlier = Tail(series[..^4]);
        return Next(series, tail < earlier ? Math.Sqrt(Math.Sqrt(tail / earlier)) : 1);
    }

    /// <summary>
    /// The first coefficient that the series lacks, if each is <paramref name="ratio"/> of the one before.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Next(ReadOnlySpan<double> series, double ratio) =>
        ratio * (Math.Abs(series[^1]) + ratio * Math.Abs(series[^2]));

    /// <summary>What the rounding of the sample times puts into the series of a steep function on [from, to].</summary>
    public static double TimeRounding(ReadOnlySpan<double> series, double from, double to) =>
        Rounding.Unit * Math.Abs(series[1]) * to / (to - from);

    /// <summary>True only if the series never turns. The slope of Tₖ is at most k² times that of T₁.</summary>
    public static bool IsMonotone(ReadOnlySpan<double> series)
    {
        double against = 0;
        for (int k = 2; k < series.Length; k++)
        {
            against += k * k * Math.Abs(series[k]);
        }

        return against < Math.Abs(series[1]);
    }

    /// <summary>
    /// How many coefficients remain when the last are dropped, up to a total of their sizes above a floor.
    /// </summary>
    public static int Needed(ReadOnlySpan<double> series, double allowance, double floor = 0)
    {
        int count = series.Length;
        while (count > 2 && (allowance -= double.MaxNative(0, Math.Abs(series[count - 1]) - floor)) >= 0)
        {
            count--;
        }

        return count;
    }

    /// <summary>
    /// Rewrites a series in powers of z, as whole vectors. This is well conditioned only for a series that has
    /// converged.
    /// </summary>
    public static void ToPowers(ReadOnlySpan<double> series, Span<double> padded)
    {
        Span<Vector<double>> powers = Lanes.Of(padded[..Lanes.Padded(series.Length)]);
        for (int i = 0; i < powers.Length; i++)
        {
            int first = i * Lanes.Width;
            powers[i] = Lanes.Combine(series[first..], Powers.AsSpan(i * MostTerms + first));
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
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Evaluate(ReadOnlySpan<double> series, Vector<double> z)
    {
        Vector<double> twice = Lanes.Fma(z, 4, -2), next = default, current = default;
        for (int k = series.Length - 1; k > 0; k--)
        {
            (current, next) = (Lanes.Fma(twice, current, Vector.Create(series[k]) - next), current);
        }

        return Lanes.Fma(twice * 0.5, current, Vector.Create(series[0]) - next);
    }

    public static double Evaluate(ReadOnlySpan<double> series, double z) =>
        Evaluate(series, Vector.Create(z)).ToScalar();

    /// <summary>Writes each Tₖ at z.</summary>
    public static void Basis(double z, Span<double> basis)
    {
        double twice = 4 * z - 2, before = 0.5 * twice, current = 1;
        foreach (ref double value in basis)
        {
            value = current;
            (before, current) = (current, double.MultiplyAddEstimate(twice, current, -before));
        }
    }

    /// <summary>The first two derivatives, by Clenshaw's recurrence differentiated.</summary>
    public static (double First, double Second) Derivatives(ReadOnlySpan<double> series, double z)
    {
        double twice = 4 * z - 2;
        (double Value, double First, double Second) current = default, next = default;
        for (int k = series.Length - 1; k > 0; k--)
        {
            double value = twice * current.Value + (series[k] - next.Value);
            double first = twice * current.First + (4 * current.Value - next.First);
            (current, next) = ((value, first, twice * current.Second + (8 * current.First - next.Second)), current);
        }

        return (
            0.5 * twice * current.First + 2 * current.Value - next.First,
            0.5 * twice * current.Second + 4 * current.First - next.Second);
    }

    /// <summary>Adds Σ weight·Tₖ(point) to each moment k. There is an even number of points.</summary>
    public static void AddMoments(
        ReadOnlySpan<Vector<double>> weights, ReadOnlySpan<Vector<double>> points, Span<Vector<double>> moments)
    {
        for (int q = 0; q + 1 < weights.Length; q += 2)
        {
            // Two recurrences run side by side, each from T₀ = 1 and T₋₁ = T₁.
            Vector<double> twiceA = Lanes.Fma(points[q], 4, -2), a = weights[q], beforeA = a * twiceA * 0.5;
            Vector<double> twiceB = Lanes.Fma(points[q + 1], 4, -2), b = weights[q + 1], beforeB = b * twiceB * 0.5;
            foreach (ref Vector<double> moment in moments)
            {
                moment += a + b;
                (a, beforeA) = (Lanes.Fma(twiceA, a, -beforeA), a);
                (b, beforeB) = (Lanes.Fma(twiceB, b, -beforeB), b);
            }
        }
    }

    private static Vector<double>[] PowerTable()
    {
        int size = Lanes.Padded(MostTerms);
        var table = new Vector<double>[size / Lanes.Width * MostTerms];
        double[] before = new double[size], row = new double[size];
        row[0] = 1;
        before[0] = -1;
        before[1] = 2;
        for (int k = 0; k < MostTerms; k++)
        {
            for (int i = 0; i < size / Lanes.Width; i++)
            {
                table[i * MostTerms + k] = new Vector<double>(row, i * Lanes.Width);
            }

            // Tₖ₊₁ = (4z − 2)·Tₖ − Tₖ₋₁, from T₋₁ = T₁.
            for (int i = 0; i < size; i++)
            {
                before[i] = (i > 0 ? 4 * row[i - 1] : 0) - 2 * row[i] - before[i];
            }

            (row, before) = (before, row);
        }

        return table;
    }

    /// <summary>Replaces a series by a multiple of its derivative.</summary>
    public static void Differentiate(Span<double> series, double factor)
    {
        double next = 0, afterNext = 0, upper = 0;
        for (int k = series.Length - 1; k >= 0; k--)
        {
            double own = afterNext + 4 * (k + 1) * upper;
            upper = series[k];
            series[k] = factor * (k == 0 ? 0.5 * own : own);
            afterNext = next;
            next = own;
        }
    }
}
