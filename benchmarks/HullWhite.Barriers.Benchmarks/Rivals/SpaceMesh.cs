namespace HullWhite.Barriers.Benchmarks.Rivals;

/// <summary>Nodes in the gap, from the barrier (node 0) out to a reflecting edge, on a sinh scale.</summary>
internal sealed class SpaceMesh
{
    /// <summary>
    /// How many nodes carry the spot: enough that its place among them does not disturb extrapolation.
    /// </summary>
    public const int SpotNodes = 6;

    private const double MostStretch = 5;

    private readonly double scale;
    private readonly double spacing;

    public SpaceMesh(GapProcess process, double expiry, int last, MeshShape shape)
    {
        double extent = Extent(process, expiry, shape.Width);
        double stretch = Math.Min(Math.Asinh(extent / (shape.DenseZone * process.At(0).Mean)), MostStretch);
        scale = extent / Math.Sinh(stretch);
        spacing = stretch / last;
        Nodes = new double[last + 1];
        double growth = Math.Exp(spacing), rising = 1;
        for (int i = 1; i <= last; i++)
        {
            rising *= growth;
            Nodes[i] = scale * (rising - 1 / rising) / 2;
        }
    }

    public double[] Nodes { get; }

    /// <summary>The node number of a gap, with its fraction.</summary>
    public double Position(double gap) => Math.Asinh(gap / scale) / spacing;

    /// <summary>
    /// Fills in the Lagrange weights that interpolate at a gap, and returns the first of their nodes.
    /// </summary>
    public int SpotWeights(double gap, Span<double> weights)
    {
        double position = Position(gap);
        int first = Math.Clamp((int)position + 1 - SpotNodes / 2, 0, Nodes.Length - SpotNodes);
        for (int k = 0; k < SpotNodes; k++)
        {
            double numerator = 1, denominator = 1;
            for (int other = 0; other < SpotNodes; other++)
            {
                numerator *= other == k ? 1 : position - first - other;
                denominator *= other == k ? 1 : k - other;
            }

            weights[k] = numerator / denominator;
        }

        return first;
    }

    /// <summary>1/bond at each node.</summary>
    public void FillInverseBonds(double level, double slope, Span<double> inverseBonds)
    {
        for (int i = 0; i < Nodes.Length; i++)
        {
            inverseBonds[i] = Math.Exp(slope * Nodes[i]) / level;
        }
    }

    // The gap that stays a number of standard deviations past the mean until the expiry, judged at a few times.
    private static double Extent(GapProcess process, double expiry, double width)
    {
        double extent = 0;
        foreach (double fraction in (ReadOnlySpan<double>)[0, 0.02, 0.1, 0.3, 0.6, 1])
        {
            GapState state = process.At(fraction * expiry);
            extent = Math.Max(extent, state.Mean + width * Math.Sqrt(state.Variance));
        }

        return extent;
    }
}
