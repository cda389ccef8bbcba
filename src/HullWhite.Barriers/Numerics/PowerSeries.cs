using System.Numerics;

namespace HullWhite.Barriers.Numerics;

/// <summary>Series in powers of z on [0, 1], lowest first, cut off where their terms no longer matter.</summary>
internal static class PowerSeries
{
    /// <summary>A limit: a series that needs this many terms belongs on a shorter interval.</summary>
    public const int MostTerms = 56;

    /// <summary>Derived: a term this small beside the sum so far changes nothing.</summary>
    public const double Negligible = 0.05 * Rounding.Unit;

    private static readonly double[] Reciprocals = [.. Enumerable.Range(0, MostTerms + 3).Select(k => 1.0 / k)];

    /// <summary>1/k, up to two beyond the most terms.</summary>
    public static ReadOnlySpan<double> Inverses => Reciprocals;

    /// <summary>A coefficient, which is zero outside the series.</summary>
    public static double Coefficient(ReadOnlySpan<double> series, int n) =>
        (uint)n < (uint)series.Length ? series[n] : 0;

    /// <summary>Solves dy/dz = width·source − pull·rate·y. It fills the room only if it has not converged.</summary>
    public static Span<double> Solve(
        double start,
        scoped ReadOnlySpan<double> source,
        scoped ReadOnlySpan<double> rate,
        double width,
        double pull,
        Span<double> series)
    {
        double size = Math.Abs(start), last = series[0] = start, constant = pull * rate[0];
        for (int count = 1, quiet = 0; count < series.Length; count++)
        {
            double change = count <= source.Length ? width * source[count - 1] : 0, inverse = Reciprocals[count];
            for (int j = 1; j < rate.Length && j < count; j++)
            {
                change -= pull * rate[j] * series[count - 1 - j];
            }

            last = series[count] = double.MultiplyAddEstimate(last, -constant * inverse, change * inverse);
            size += Math.Abs(last);
            quiet = count >= source.Length && Math.Abs(last) <= Negligible * size ? quiet + 1 : 0;
            if (quiet == rate.Length)
            {
                return series[..(count + 1 - quiet)];
            }
        }

        return series;
    }

    /// <summary>Writes as much of the product as fits in whole vectors, and returns the terms that matter.</summary>
    public static Span<double> Multiply(
        scoped ReadOnlySpan<double> a, scoped ReadOnlySpan<double> b, Span<double> product)
    {
        int length = Math.Min(a.Length + b.Length - 1, product.Length);
        Span<double> padded = stackalloc double[b.Length + 2 * Lanes.Width];
        b.CopyTo(padded[Lanes.Width..]);
        for (int n = 0; n < length; n += Lanes.Width)
        {
            Vector<double> sum = default;
            for (int j = Math.Max(0, n + 1 - b.Length); j < a.Length && j < n + Lanes.Width; j++)
            {
                sum = Lanes.Fma(Vector.Create(a[j]), Vector.Create<double>(padded[(Lanes.Width + n - j)..]), sum);
            }

            sum.CopyTo(product[n..]);
        }

        double size = 0;
        foreach (double term in product[..length])
        {
            size += Math.Abs(term);
        }

        while (length > 1 && Math.Abs(product[length - 1]) <= Negligible * size)
        {
            length--;
        }

        return product[..length];
    }
}
