using System.Runtime.Intrinsics;
using HullWhite.Barriers.Numerics;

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
        (EndRateVariance, EndForward) = (rateVariance, forward);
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
    /// An empty <paramref name="level"/> leaves out the forward rate. Returns null if the series do not converge on so long a cell.
    /// </summary>
    public static ModelCell? Create(
        ModelCell? previous, double end, double initialRate, ReadOnlySpan<double> reversion, ReadOnlySpan<double> volatility, ReadOnlySpan<double> level)
    {
        ModelPoint first = previous?.Last ?? new ModelPoint(0, 0, 1, 0, 0, 0);
        double width = end - first.Time;
        Span<double> squared = stackalloc double[2 * volatility.Length], pull = stackalloc double[MostTerms];
        Span<Vector256<double>> states = stackalloc Vector256<double>[MostTerms];
        AddProduct(volatility, volatility, squared);
        AddProduct(reversion, level, pull);

        // The four states (e, g, V, f) share one recurrence: state′ = source − rates·κ·state.
        Vector256<double> rates = Vector256.Create(1.0, -2, 2, 1), size = states[0] = Vector256.Create(1, 1, previous?.EndRateVariance ?? 0, previous?.EndForward ?? initialRate);
        (int count, int quiet) = (1, 0);
        for (size = Vector256.Abs(size); quiet <= reversion.Length; count++)
        {
            if (count == MostTerms)
            {
                return null;
            }

            int n = count - 1;
            double variance = n < squared.Length ? squared[n] : 0;
            Vector256<double> change = Vector256.Create(0, 0, variance, level.IsEmpty ? 0 : pull[n] - states[n][2]);
            for (int j = 0; j < reversion.Length && j <= n; j++)
            {
                change = Vector256.MultiplyAddEstimate(rates * -reversion[j], states[n - j], change);
            }

            Vector256<double> magnitude = Vector256.Abs(states[count] = change * (width / count));
            size += magnitude;
            quiet = count > level.Length && Vector256.LessThanOrEqualAll(magnitude, size * 1e-17) ? quiet + 1 : 0;
        }

        return Integrate(first, end, states[..(count - quiet)], squared);
    }

    /// <summary>The integral of σ²g is taken by itself, not from V, so that it stands exactly still where σ is zero.</summary>
    private static ModelCell Integrate(in ModelPoint first, double end, ReadOnlySpan<Vector256<double>> states, ReadOnlySpan<double> squared)
    {
        Span<double> growth = stackalloc double[states.Length], weighted = stackalloc double[Math.Min(states.Length + squared.Length, MostTerms)];
        for (int n = 0; n < states.Length; n++)
        {
            growth[n] = states[n][1];
        }

        AddProduct(squared, growth, weighted);
        int count = weighted.Length;
        while (count > states.Length && Math.Abs(weighted[count - 1]) <= 2e-16 * (weighted[0] + Math.Abs(weighted[1]) + Math.Abs(weighted[2])))
        {
            count--;
        }

        var series = new Vector256<double>[count + 1];
        Vector256<double> total = default;
        series[0] = Vector256.Create(1.0, 0, 0, 0);
        for (int n = 0; n < count; n++)
        {
            (Vector256<double> state, double step) = (n < states.Length ? states[n] : default, (end - first.Time) / (n + 1));
            series[n + 1] = Vector256.Create(n + 1 < states.Length ? states[n + 1][0] : 0, step * state[0], step * weighted[n], step * state[3]);
            total += state;
        }

        return new ModelCell(first, end, series, total[2], total[3]);
    }

    public ModelPoint At(double time) => PointFrom(time, ValueAt(ShareAt(time)));

    /// <summary>∫ Decay between two times in the cell, without cancellation.</summary>
    public double Reach(double from, double to) => First.Decay * (to - from) * MeanRates(from, to)[1];

    /// <summary>The forward rate of a model given by its parameters.</summary>
    public double Forward(double time) => MeanRates(time, time)[3];

    /// <summary>Adds as much of the product of two series as fits. Factors too small to show are passed over.</summary>
    private static void AddProduct(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> product)
    {
        for (int j = 0; j < a.Length && j < product.Length; j++)
        {
            int count = Math.Abs(a[j]) < 1e-18 * Math.Abs(a[0]) ? 0 : Math.Min(b.Length, product.Length - j), whole = count & -Lanes.Width;
            Lanes.AddScaled(Lanes.Of(product.Slice(j, whole)), a[j], Lanes.Of(b));
            for (int k = whole; k < count; k++)
            {
                product[j + k] += a[j] * b[k];
            }
        }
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
