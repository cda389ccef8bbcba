using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// Green's representation of the solution: F = free − ∫ density·n over everything absorbed so far. It is the true solution between
/// the walls, and zero outside them.
/// </summary>
internal sealed class Field(FreeField free, double startClock, Plan plan)
{
    private ArraySegment<double> _row = ArraySegment<double>.Empty;

    public int Channels => free.Channels;

    public History History { get; } = new(free.Channels, plan);

    /// <summary>
    /// Writes α·F + β·∂F/∂x at the targets to <paramref name="result"/>, one right-hand side after another.
    /// All spans are padded to whole vectors; only the first <paramref name="used"/> of each <paramref name="stride"/> targets are real.
    /// </summary>
    public void Evaluate(in Targets targets, ReadOnlySpan<double> alpha, ReadOnlySpan<double> beta, int used, int stride, Span<double> result)
    {
        int length = targets.Places.Length;
        free.MoveTo(targets.Clock - startClock, 1, targets.Offsets, targets.Places);
        for (int channel = 0; channel < Channels; channel++)
        {
            free.Evaluate(channel, out ReadOnlySpan<double> values, out ReadOnlySpan<double> slopes);
            Span<Vector<double>> column = Lanes.Of(result.Slice(channel * length, length));
            for (int i = 0; i < column.Length; i++)
            {
                column[i] = Lanes.Fma(Lanes.Of(alpha)[i], Lanes.Of(values)[i], Lanes.Of(beta)[i] * Lanes.Of(slopes)[i]);
            }
        }

        PointSources sources = History.Gather(targets);
        Span<double> row = RowFor(sources);
        for (int i = 0; i < length && !row.IsEmpty; i++)
        {
            if (i % stride < used)
            {
                HeatKernel.Row(sources.Clocks, sources.Places, targets.Offsets[i], targets.Places[i], alpha[i], beta[i], row);
                for (int channel = 0; channel < Channels; channel++)
                {
                    result[channel * length + i] -= Lanes.Dot(row, sources.Weights(channel));
                }
            }
        }
    }

    /// <summary>F at one point, for a field with one right-hand side.</summary>
    public double ValueAt(double clock, double x)
    {
        Span<double> zeros = stackalloc double[Lanes.Width], ones = stackalloc double[Lanes.Width], places = stackalloc double[Lanes.Width], value = stackalloc double[Lanes.Width];
        ones.Fill(1);
        places.Fill(x);
        Evaluate(new Targets(clock, zeros, places), ones, zeros, used: 1, Lanes.Width, value);
        return value[0];
    }

    /// <summary>Scratch for one kernel value a source.</summary>
    public Span<double> RowFor(PointSources sources)
    {
        int length = sources.Pad();
        _row = _row.Count < length ? plan.Arena.Take(2 * length) : _row;
        return _row.AsSpan(0, length);
    }
}
