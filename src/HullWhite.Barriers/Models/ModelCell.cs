using System.Runtime.Intrinsics;

namespace HullWhite.Barriers;

/// <summary>
/// The model's integrals on one interval, as power series in the share z of it. The series come from the differential equations by
/// recurrence, so one method serves every kind of parameter, and κ = 0 is no special case.
/// </summary>
internal sealed class ModelCell
{
    public const int MostInputTerms = 24;
    private const int MostTerms = 56;

    // Four series side by side, each from the start of the cell: e = exp(−∫κ), ∫e, ∫(σ/e)² and ∫f.
    private readonly Vector256<double>[] _series;

    private ModelCell(ModelPoint first, double end, Vector256<double>[] series, double rateVariance, double forward)
    {
        (First, End, _series) = (first, end, series);
        Vector256<double> whole = ValueAt(1);
        Last = PointFrom(end, whole) with { Cell = first.Cell + 1 };
        WholeReach = first.Decay * whole[1];
        EndRateVariance = (rateVariance + whole[2]) * whole[0] * whole[0];
        EndForward = forward;
    }

    public ModelPoint First { get; }

    /// <summary>The start of the next cell.</summary>
    public ModelPoint Last { get; }

    public double End { get; }

    public double WholeReach { get; }

    private double EndRateVariance { get; }

    private double EndForward { get; }

    /// <summary>
    /// Solves e′ = −κe, g′ = 2κg (so g = 1/e²), V′ = σ² − 2κV for the variance of r, and f′ = κ(θ − f) − V for the forward rate.
    /// An empty <paramref name="level"/> leaves out the last two. Returns null if the series do not converge on so long a cell.
    /// </summary>
    public static ModelCell? Create(
        ModelCell? previous, double end, double initialRate, ReadOnlySpan<double> reversion, ReadOnlySpan<double> volatility, ReadOnlySpan<double> level)
    {
        ModelPoint first = previous?.Last ?? new ModelPoint(0, 0, 1, 0, 0, 0);
        double width = end - first.Time;
        Span<double> storage = stackalloc double[5 * MostTerms];
        Span<double> e = storage[..MostTerms], g = storage.Slice(MostTerms, MostTerms), v = storage.Slice(2 * MostTerms, MostTerms);
        Span<double> f = storage.Slice(3 * MostTerms, MostTerms), squared = storage.Slice(4 * MostTerms, MostTerms);
        Span<Vector256<double>> series = stackalloc Vector256<double>[MostTerms];
        (e[0], g[0], v[0], f[0]) = (1, 1, previous?.EndRateVariance ?? 0, previous?.EndForward ?? initialRate);
        series[0] = Vector256.Create(1.0, 0, 0, 0);
        Vector256<double> size = default;
        int least = Math.Max(2 * volatility.Length, reversion.Length + level.Length), quiet = 0;
        double endForward = f[0];
        for (int n = 0; n + 1 < MostTerms; n++)
        {
            double step = width / (n + 1);
            squared[n] = Product(volatility, volatility, n);
            e[n + 1] = -step * Product(reversion, e, n);
            g[n + 1] = 2 * step * Product(reversion, g, n);
            if (!level.IsEmpty)
            {
                v[n + 1] = step * (squared[n] - 2 * Product(reversion, v, n));
                endForward += f[n + 1] = step * (Product(reversion, level, n) - Product(reversion, f, n) - v[n]);
            }

            series[n + 1] = Vector256.Create(e[n + 1], step * e[n], step * Product(squared[..(2 * volatility.Length - 1)], g, n), step * f[n]);
            size += Vector256.Abs(series[n + 1]) + series[0];
            quiet = Vector256.LessThanOrEqualAll(Vector256.Abs(series[n + 1]), size * 1e-17) ? quiet + 1 : 0;
            if (quiet > reversion.Length && (n >= least || n > 2 * volatility.Length / 3 + 6))
            {
                return new ModelCell(first, end, series[..(n + 2 - quiet)].ToArray(), v[0], endForward);
            }
        }

        return null;
    }

    public ModelPoint At(double time) => PointFrom(time, ValueAt(ShareAt(time)));

    /// <summary>∫ Decay between two times in the cell, without cancellation.</summary>
    public double Reach(double from, double to) => First.Decay * (to - from) * MeanRates(from, to)[1];

    /// <summary>The forward rate of a model given by its parameters.</summary>
    public double Forward(double time) => MeanRates(time, time)[3];

    /// <summary>Coefficient n of the product of two series.</summary>
    private static double Product(ReadOnlySpan<double> a, ReadOnlySpan<double> b, int n)
    {
        double sum = 0;
        for (int j = Math.Max(0, n + 1 - b.Length); j < a.Length && j <= n; j++)
        {
            sum += a[j] * b[n - j];
        }

        return sum;
    }

    private double ShareAt(double time) => (time - First.Time) / (End - First.Time);

    private ModelPoint PointFrom(double time, Vector256<double> values) => new(
        time, First.LogDiscount - values[3], First.Decay * values[0], First.Reach + First.Decay * values[1], First.Variance + values[2] / (First.Decay * First.Decay), First.Cell);

    private Vector256<double> ValueAt(double share)
    {
        Vector256<double> z = Vector256.Create(share), value = default;
        for (int k = _series.Length - 1; k >= 0; k--)
        {
            value = Vector256.MultiplyAddEstimate(value, z, _series[k]);
        }

        return value;
    }

    private Vector256<double> MeanRates(double from, double to)
    {
        Vector256<double> a = Vector256.Create(ShareAt(from)), b = Vector256.Create(ShareAt(to)), quotient = default, slope = default;
        for (int k = _series.Length - 1; k > 0; k--)
        {
            quotient = Vector256.MultiplyAddEstimate(quotient, a, _series[k]);
            slope = Vector256.MultiplyAddEstimate(slope, b, quotient);
        }

        return slope / (End - First.Time);
    }
}
