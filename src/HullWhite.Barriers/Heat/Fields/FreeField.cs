using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>Solutions of the heat equation with no walls, one for each channel.</summary>
internal abstract class FreeField(int channels)
{
    public int Channels => channels;

    /// <summary>
    /// Adds α·F + β·∂F/∂x at the targets to the results, whose channels lie <paramref name="spacing"/> vectors apart.
    /// </summary>
    public abstract void Add(
        in Targets targets, ReadOnlySpan<Vector<double>> alpha, double beta, Span<Vector<double>> results, int spacing);
}

/// <summary>
/// The density of x from a start at 0, then its derivatives by the start, the k-th of them times unitᵏ.
/// </summary>
internal sealed class StartField(int channels, double unit) : FreeField(channels)
{
    public override void Add(
        in Targets targets, ReadOnlySpan<Vector<double>> alpha, double beta, Span<Vector<double>> results, int spacing)
    {
        for (int i = 0; i < targets.Places.Length; i++)
        {
            Vector<double> inverse =
                Vector<double>.One / Vector.SquareRoot(targets.Offsets[i] + Vector.Create(targets.Clock));
            Vector<double> z = targets.Places[i] * inverse, density = Gaussian.Density(z) * inverse;
            Vector<double> hermite = Vector<double>.One, next = z;
            for (int k = 0; k < Channels; k++)
            {
                // (−∂)ᵏ n = Heₖ(z)·n/√vᵏ, with Hermite's recurrence Heₖ₊₁ = z·Heₖ − k·Heₖ₋₁.
                results[k * spacing + i] += density * (alpha[i] * hermite - next * inverse * beta);
                (hermite, next) = (next, z * next - (k + 1) * hermite);
                density *= inverse * unit;
            }
        }
    }
}

/// <summary>The density of x from a start at 0, times a mass for each channel.</summary>
internal sealed class MassField(double[] masses) : FreeField(masses.Length)
{
    public override void Add(
        in Targets targets, ReadOnlySpan<Vector<double>> alpha, double beta, Span<Vector<double>> results, int spacing)
    {
        for (int k = 0; k < masses.Length; k++)
        {
            for (int i = 0; i < targets.Places.Length && masses[k] != 0; i++)
            {
                Vector<double> age = targets.Offsets[i] + Vector.Create(targets.Clock);
                Vector<double> kernel = HeatKernel.Mixed(targets.Places[i], age, alpha[i], Vector.Create(beta));
                results[k * spacing + i] += kernel * (Gaussian.Peak * masses[k]);
            }
        }
    }
}
