using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// The loops of an even grid. Each may write up to a block of numbers past the count that it is given.
/// </summary>
internal static class GridKernels
{
    // Derived: a geometric progression is started afresh after this many vectors, before its rounding adds up.
    private const int Run = 32;

    /// <summary>Four vectors of sums run side by side, which hides the wait for each.</summary>
    public static int Block => 4 * Lanes.Width;

    /// <summary>
    /// target[i] = Σ kernel[j]·(source[i + reach − j] + source[i + reach + j]), for j from 0 to the kernel's reach. The
    /// centre counts twice.
    /// </summary>
    public static void Convolve(
        ReadOnlySpan<double> source, ReadOnlySpan<double> kernel, Span<double> target, int count)
    {
        int reach = kernel.Length - 1, blocks = (count + Block - 1) / Block;
        source = source[..(blocks * Block + 2 * reach)];
        Span<Vector<double>> sums = Lanes.Of(target[..(blocks * Block)]);
        for (int block = 0; block < blocks; block++)
        {
            Vector<double> a = default, b = default, c = default, d = default;
            for (int phase = 0, centre = block * Block + reach; phase < Lanes.Width && phase <= reach; phase++)
            {
                // Taps a whole vector apart share all but one of their vectors on each side, which stay in registers.
                int left = centre - phase, right = centre + phase;
                Vector<double> l1 = Spans.Load(source, left, 1), r0 = Spans.Load(source, right, 0);
                Vector<double> l2 = Spans.Load(source, left, 2), r1 = Spans.Load(source, right, 1);
                Vector<double> l3 = Spans.Load(source, left, 3), r2 = Spans.Load(source, right, 2);
                for (int j = phase; (uint)j < (uint)kernel.Length; j += Lanes.Width)
                {
                    Vector<double> l0 = Spans.Load(source, centre - j, 0), r3 = Spans.Load(source, centre + j, 3);
                    Vector<double> weight = Vector.Create(kernel[j]);
                    a = Lanes.Fma(weight, l0 + r0, a);
                    b = Lanes.Fma(weight, l1 + r1, b);
                    c = Lanes.Fma(weight, l2 + r2, c);
                    d = Lanes.Fma(weight, l3 + r3, d);
                    l3 = l2;
                    l2 = l1;
                    l1 = l0;
                    r0 = r1;
                    r1 = r2;
                    r2 = r3;
                }
            }

            Span<Vector<double>> four = sums.Slice(4 * block, 4);
            four[0] = a;
            four[1] = b;
            four[2] = c;
            four[3] = d;
        }
    }

    /// <summary>Writes the normal density of a deviation, in nodes, from a first node on.</summary>
    public static void WriteDensity(double deviation, double first, Span<Vector<double>> density)
    {
        double inverse = 1 / deviation;
        for (int i = 0; i < density.Length; i++)
        {
            density[i] =
                Gaussian.Density((Vector<double>.Indices + Vector.Create(first + i * Lanes.Width)) * inverse) * inverse;
        }
    }

    /// <summary>Adds a term at the places first, first + spacing, and so on.</summary>
    public static void AddTerm(Term term, double variance, double first, double spacing, Span<Vector<double>> target)
    {
        Vector<double> ratio = Gaussian.Exp(Vector.Create(-term.Slope * spacing * Lanes.Width));
        for (int start = 0; start < target.Length; start += Run)
        {
            Vector<double> x = Lanes.Fma(Vector<double>.Indices, spacing, first + start * Lanes.Width * spacing);
            Vector<double> value = Gaussian.Exp(Lanes.Fma(x, -term.Slope, term.Exponent(0, variance))) * term.Amount;
            foreach (ref Vector<double> sum in target.Slice(start, Math.Min(Run, target.Length - start)))
            {
                sum += value;
                value *= ratio;
            }
        }
    }

    /// <summary>Σ weight·term over the same places, and its derivative by the slope.</summary>
    public static TermValue SumTerm(
        Term term, double variance, double first, double spacing, ReadOnlySpan<Vector<double>> weights)
    {
        Vector<double> ratio = Gaussian.Exp(Vector.Create(-term.Slope * spacing * Lanes.Width)), sum = default;
        Vector<double> moment = default;
        for (int start = 0; start < weights.Length; start += Run)
        {
            Vector<double> x = Lanes.Fma(Vector<double>.Indices, spacing, first + start * Lanes.Width * spacing);
            Vector<double> value = Gaussian.Exp(Lanes.Fma(x, -term.Slope, term.Exponent(0, variance))) * term.Amount;
            foreach (Vector<double> weight in weights.Slice(start, Math.Min(Run, weights.Length - start)))
            {
                sum = Lanes.Fma(weight, value, sum);
                moment = Lanes.Fma(weight * x, value, moment);
                value *= ratio;
                x += Vector.Create(Lanes.Width * spacing);
            }
        }

        return new(Vector.Sum(sum), -Vector.Sum(moment) - term.Slope * variance * Vector.Sum(sum));
    }

    /// <summary>Σ left·right, over exactly the numbers on the left.</summary>
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        double sum = Lanes.Dot(Lanes.Of(left), Lanes.Of(right));
        for (int i = left.Length & -Lanes.Width; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    /// <summary>target += factor·source·weights, on exactly the numbers given.</summary>
    public static void AddProducts(
        Span<double> target, double factor, ReadOnlySpan<double> source, ReadOnlySpan<double> weights)
    {
        Span<Vector<double>> sums = Lanes.Of(target);
        ReadOnlySpan<Vector<double>> left = Lanes.Of(source)[..sums.Length], right = Lanes.Of(weights)[..sums.Length];
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] = Lanes.Fma(left[i] * factor, right[i], sums[i]);
        }

        for (int i = target.Length & -Lanes.Width; i < target.Length; i++)
        {
            target[i] += factor * source[i] * weights[i];
        }
    }

    /// <summary>target += factor·source, on exactly the numbers given.</summary>
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        Lanes.AddScaled(Lanes.Of(target), factor, Lanes.Of(source));
        for (int i = target.Length & -Lanes.Width; i < target.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }
}
