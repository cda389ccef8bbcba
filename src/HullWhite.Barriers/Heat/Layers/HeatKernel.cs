using System.Numerics;
using System.Runtime.CompilerServices;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>The heat kernel n(d, age) = exp(−d²/(2·age))/√(2π·age), without its constant factor.</summary>
internal static class HeatKernel
{
    private const double ToBinaryExponent = -0.5 * Gaussian.Log2E;

    /// <summary>√(2π)·n·(α − β·d/age), which is √(2π)·(α·n + β·∂n/∂d).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Mixed(
        Vector<double> distance, Vector<double> age, Vector<double> alpha, Vector<double> beta)
    {
        Vector<double> inverse = Vector<double>.One / age;
        return Finish(distance * distance * ToBinaryExponent * inverse, inverse, -beta * distance, alpha);
    }

    /// <summary>
    /// Writes <see cref="Mixed"/> from each source to one vector of targets, and returns its sum over the masses. A
    /// negative age continues the kernel, but for the sign under the root. The scratch is as long as the row.
    /// </summary>
    public static Vector<double> Row(
        in KernelSources sources, in KernelTargets targets, Span<Vector<double>> row, Span<Vector<double>> scratch)
    {
        ReadOnlySpan<double> ages = sources.Ages, places = sources.Places[..ages.Length];
        ReadOnlySpan<double> masses = sources.Masses[..ages.Length];
        (Vector<double> offset, Vector<double> x, Vector<double> alpha, double beta) = targets;
        row = row[..ages.Length];
        scratch = scratch[..ages.Length];

        // The processor overlaps two short passes far better than one long one.
        for (int j = 0; j < ages.Length; j++)
        {
            Vector<double> distance = x - Vector.Create(places[j]);
            scratch[j] = Vector<double>.One / (offset + Vector.Create(ages[j]));
            row[j] = distance * distance * ToBinaryExponent * scratch[j];
        }

        Vector<double> sum = default, toward = x * -beta, betas = Vector.Create(beta);
        for (int j = 0; j < ages.Length; j++)
        {
            Vector<double> kernel =
                Finish(row[j], scratch[j], Lanes.Fma(betas, Vector.Create(places[j]), toward), alpha);
            row[j] = kernel;
            sum = Lanes.Fma(kernel, Vector.Create(masses[j]), sum);
        }

        return sum;
    }

    /// <summary>
    /// Σ mass·n over one channel's sources as seen from the start, with its two derivatives by the start.
    /// </summary>
    public static Solution AtStart(Sources sources, int channel)
    {
        ReadOnlySpan<Vector<double>> ages = sources.Ages, places = sources.Places, masses = sources.Masses(channel);
        Vector<double> value = default, slope = default, curvature = default;
        for (int i = 0; i < ages.Length; i++)
        {
            Vector<double> inverse = Vector<double>.One / ages[i], pull = places[i] * inverse;
            Vector<double> part =
                Gaussian.Exp2(places[i] * ToBinaryExponent * pull) * (Vector.SquareRoot(inverse) * masses[i]);
            value += part;
            slope = Lanes.Fma(part, pull, slope);
            curvature = Lanes.Fma(part, Lanes.Fma(pull, pull, -inverse), curvature);
        }

        return Gaussian.Peak * new Solution(Vector.Sum(value), 0, Vector.Sum(slope), Vector.Sum(curvature));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Finish(
        Vector<double> exponent, Vector<double> inverse, Vector<double> pull, Vector<double> alpha) =>
        Gaussian.Exp2(exponent) * (Vector.SquareRoot(Vector.Abs(inverse)) * Lanes.Fma(pull, inverse, alpha));
}

/// <summary>Points with their ages at some clock.</summary>
internal readonly ref struct KernelSources(
    ReadOnlySpan<double> ages, ReadOnlySpan<double> places, ReadOnlySpan<double> masses)
{
    public ReadOnlySpan<double> Ages { get; } = ages;

    public ReadOnlySpan<double> Places { get; } = places;

    public ReadOnlySpan<double> Masses { get; } = masses;
}

/// <summary>
/// One vector of points, with their offsets from that clock and the weights of the field and of its slope.
/// </summary>
internal readonly record struct KernelTargets(
    Vector<double> Offset, Vector<double> Place, Vector<double> Alpha, double Beta);
