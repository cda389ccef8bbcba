using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace HullWhite.Barriers.Benchmarks.Rivals;

/// <summary>
/// Takes time steps in place by the Thomas algorithm; node 0 is the barrier and is left alone.
/// With M the step's matrix, Crank-Nicolson is 2·M⁻¹u − u and Euler is M⁻¹u, so neither needs a product with the
/// matrix.
/// </summary>
internal sealed class Stepper(int length)
{
    private readonly double[] ratios = new double[length];
    private readonly double[] eliminated = new double[length];
    private Vector512<double>[]? eliminatedLanes;

    public void Advance(StepMatrix matrix, Span<double> values, bool damped)
    {
        int count = values.Length;
        ReadOnlySpan<double> lower = matrix.Lower[..count], main = matrix.Main[..count], upper = matrix.Upper[..count];
        Span<double> ratio = ratios.AsSpan(0, count), partial = eliminated.AsSpan(0, count);
        var pivots = new Pivots();
        double carried = 0;
        for (int i = 1; i < count; i++)
        {
            double inverse = pivots.NextInverse(lower[i], main[i], upper[i]);
            ratio[i] = -upper[i] * inverse;
            partial[i] = carried = double.MultiplyAddEstimate(-lower[i] * inverse, carried, values[i] * inverse);
        }

        var (solved, kept) = damped ? (1.0, 0.0) : (2.0, -1.0);
        carried = 0;
        for (int i = count - 1; i > 0; i--)
        {
            carried = double.MultiplyAddEstimate(ratio[i], carried, partial[i]);
            values[i] = double.MultiplyAddEstimate(solved, carried, kept * values[i]);
        }
    }

    /// <summary>
    /// Steps blocks of eight strikes, laid one after another. The first block factorises as it goes, for the rest.
    /// </summary>
    public void Advance(StepMatrix matrix, Span<Vector512<double>> blocks, bool damped)
    {
        int count = length;
        ReadOnlySpan<double> lower = matrix.Lower[..count], main = matrix.Main[..count], upper = matrix.Upper[..count];
        Span<double> inverses = eliminated.AsSpan(0, count);
        Span<Vector512<double>> partial = (eliminatedLanes ??= new Vector512<double>[count]).AsSpan(0, count);
        Vector512<double> solved = Vector512.Create(damped ? 1.0 : 2.0), kept = Vector512.Create(damped ? 0.0 : -1.0);
        var pivots = new Pivots();
        for (int start = 0; start < blocks.Length; start += count)
        {
            Span<Vector512<double>> values = blocks.Slice(start, count);
            Vector512<double> carried = default;
            for (int i = 1; i < count; i++)
            {
                double inverse = start == 0
                    ? inverses[i] = pivots.NextInverse(lower[i], main[i], upper[i])
                    : inverses[i];
                partial[i] = carried = Vector512.MultiplyAddEstimate(
                    Vector512.Create(-lower[i] * inverse), carried, values[i] * inverse);
            }

            carried = default;
            for (int i = count - 1; i > 0; i--)
            {
                carried = Vector512.MultiplyAddEstimate(Vector512.Create(-upper[i] * inverses[i]), carried, partial[i]);
                values[i] = Vector512.MultiplyAddEstimate(solved, carried, kept * values[i]);
            }
        }
    }

    // Pivots as ratios of leading determinants, whose recurrence has no division for the next row to wait on.
    private struct Pivots()
    {
        private const double Large = 1e150;

        private double determinant = 1;
        private double carriedUpper;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double NextInverse(double lower, double mainLessOne, double upper)
        {
            double previous = determinant;
            determinant = double.MultiplyAddEstimate(1 + mainLessOne, previous, -lower * carriedUpper);
            carriedUpper = upper * previous;
            double inverse = previous / determinant;
            if (determinant > Large)
            {
                determinant *= 1 / Large;
                carriedUpper *= 1 / Large;
            }

            return inverse;
        }
    }
}
