using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// Green's representation of the solution, which ends the paper's section 2.3: F = free − ∫ density·n over everything
/// absorbed so far. It is the true solution between the walls, and zero outside them.
/// </summary>
internal sealed class Field(FreeField free, Plan plan)
{
    private Block _rows;

    public int Channels { get; } = free.Channels;

    public History History { get; } = new(free.Channels, plan);

    /// <summary>
    /// Writes α·F + β·∂F/∂x at the targets to the results, whose channels lie <paramref name="spacing"/> vectors apart.
    /// </summary>
    public void Evaluate(
        in Targets targets, ReadOnlySpan<Vector<double>> alpha, double beta, Span<Vector<double>> results, int spacing)
    {
        Sources sources = History.GatherUnexpanded(targets);
        if (_rows.Length <= 2 * sources.Count * Lanes.Width)
        {
            _rows = plan.Arena.Take((2 * sources.Stride * Lanes.Width + 1) * Lanes.Width);
        }

        Span<Vector<double>> row = _rows.Vectors, scratch = row[sources.Count..];
        var points =
            new KernelSources(Lanes.Flat(sources.Ages), Lanes.Flat(sources.Places), Lanes.Flat(sources.Masses(0)));
        for (int i = 0; i < targets.Places.Length; i++)
        {
            var vector = new KernelTargets(targets.Offsets[i], targets.Places[i], alpha[i], beta);
            results[i] = HeatKernel.Row(points, vector, row, scratch) * -Gaussian.Peak;
            for (int channel = 1; channel < Channels; channel++)
            {
                results[channel * spacing + i] =
                    Lanes.Combine(Lanes.Flat(sources.Masses(channel)), row) * -Gaussian.Peak;
            }

            foreach (Expansion expansion in History.Expansions)
            {
                for (int channel = 0; channel < Channels; channel++)
                {
                    results[channel * spacing + i] -=
                        expansion.Evaluate(channel, targets.Clock, vector) * Gaussian.Peak;
                }
            }
        }

        free.Add(targets, alpha, beta, results, spacing);
    }
}
