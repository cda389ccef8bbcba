using System.Numerics;
using System.Runtime.InteropServices;

namespace HullWhite.Barriers.Benchmarks.Rivals;

/// <summary>
/// The tridiagonal matrix I − ½Δt·A of one step, A being the generator of the gap or, for a density, its transpose.
/// Each diagonal is a blend of three fixed stencils, filled in on vector instructions.
/// </summary>
internal sealed class StepMatrix
{
    private readonly double reversion;
    private readonly int stride;

    // Each holds the lower, main and upper diagonals one after another.
    private readonly double[] diffusion;
    private readonly double[] advection;
    private readonly double[] pull;
    private readonly double[] entries;

    public StepMatrix(double[] nodes, double reversion, bool transposed)
    {
        this.reversion = reversion;
        stride = nodes.Length + 1;
        int length = 3 * stride + Vector<double>.Count;
        (diffusion, advection, pull, entries) =
            (new double[length], new double[length], new double[length], new double[length]);
        for (int i = 1; i < nodes.Length; i++)
        {
            bool atEdge = i == nodes.Length - 1;
            double left = nodes[i] - nodes[i - 1], right = atEdge ? left : nodes[i + 1] - nodes[i];
            double common = 0.5 / (left * right * (left + right)), below = common * right, above = common * left;

            // The far edge reflects, by a mirrored node.
            var (lowerAt, upperAt) = transposed ? (2 * stride + i - 1, i + 1) : (i, 2 * stride + i);
            Couple(lowerAt, i, atEdge ? 2 * below : below, atEdge ? 0 : -below * right);
            Couple(upperAt, i, atEdge ? 0 : above, atEdge ? 0 : above * left);
        }

        void Couple(int at, int node, double second, double first)
        {
            (diffusion[at], advection[at], pull[at]) = (-second, -first, first * nodes[node]);
            diffusion[stride + node] += second;
            advection[stride + node] += first;
            pull[stride + node] -= first * nodes[node];
        }
    }

    public ReadOnlySpan<double> Lower => entries.AsSpan(0, stride);

    /// <summary>The main diagonal, less the identity.</summary>
    public ReadOnlySpan<double> Main => entries.AsSpan(stride, stride);

    public ReadOnlySpan<double> Upper => entries.AsSpan(2 * stride, stride);

    /// <summary>
    /// Sets up a Crank-Nicolson step between two states or, if damped, an Euler step, whose matrix is I − Δt·A.
    /// </summary>
    public void Fill(in GapState earlier, in GapState later, bool damped)
    {
        // These coefficients carry the free mean and variance exactly from one state to the next.
        double decay =
            reversion * (later.Time - earlier.Time) + 2 * (later.Unit - earlier.Unit) / (later.Unit + earlier.Unit);
        double variance = later.Variance - earlier.Variance + decay * (later.Variance + earlier.Variance);
        double drift = later.Mean - earlier.Mean + decay * (later.Mean + earlier.Mean) / 2;
        double factor = damped ? 2 : 1;
        Vector<double> variances = new(factor * variance), drifts = new(factor * drift), decays = new(factor * decay);
        Span<Vector<double>> target = Lanes(entries), second = Lanes(diffusion), first = Lanes(advection);
        Span<Vector<double>> restoring = Lanes(pull);
        for (int i = 0; i < target.Length; i++)
        {
            target[i] = variances * second[i] + drifts * first[i] + decays * restoring[i];
        }
    }

    private static Span<Vector<double>> Lanes(double[] values) =>
        MemoryMarshal.Cast<double, Vector<double>>(values.AsSpan());
}
