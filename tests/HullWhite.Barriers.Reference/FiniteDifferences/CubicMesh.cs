namespace HullWhite.Barriers.Reference;

/// <summary>
/// Moves between functions and values at increasing nodes (at least four), by the cubic through the four nearest.
/// </summary>
internal readonly struct CubicMesh(double[] nodes)
{
    // Three-point Gauss-Legendre on [0, 1].
    private static readonly (double Position, double Weight)[] Quadrature =
        [(0.5 - Math.Sqrt(0.15), 5.0 / 18), (0.5, 8.0 / 18), (0.5 + Math.Sqrt(0.15), 5.0 / 18)];

    public double Interpolate(ReadOnlySpan<double> values, double position)
    {
        Span<double> weights = stackalloc double[4];
        int first = Weights(position, weights);
        return weights[0] * values[first] + weights[1] * values[first + 1] + weights[2] * values[first + 2]
            + weights[3] * values[first + 3];
    }

    /// <summary>
    /// Node values whose trapezoid sum against any smooth density is the function's integral against it, to fourth
    /// order. Sampling would leave a second-order error that depends on where the breaks (kinks and jumps) fall, and
    /// spoil extrapolation.
    /// </summary>
    public double[] Project(Func<double, double> function, IEnumerable<double> breaks)
    {
        var values = new double[nodes.Length];
        var span = new Interval(nodes[0], nodes[^1]);
        double[] edges = [.. nodes.Concat(breaks.Where(span.Contains)).Order()];
        Span<double> weights = stackalloc double[4];
        foreach (var (left, right) in edges.Zip(edges.Skip(1)))
        {
            foreach (var (fraction, weight) in Quadrature)
            {
                double position = double.Lerp(left, right, fraction);
                double mass = weight * (right - left) * function(position);
                int first = Weights(position, weights);
                for (int k = 0; k < 4; k++)
                {
                    values[first + k] += mass * weights[k] / Share(first + k);
                }
            }
        }

        return values;
    }

    /// <summary>Fills in the four interpolation weights of a position, and returns the first of their nodes.</summary>
    private int Weights(double position, Span<double> weights)
    {
        int first = Math.Clamp(TermValues.CountBelow(nodes, position) - 2, 0, nodes.Length - 4);
        double a = nodes[first], b = nodes[first + 1], c = nodes[first + 2], d = nodes[first + 3];
        weights[0] = (position - b) * (position - c) * (position - d) / ((a - b) * (a - c) * (a - d));
        weights[1] = (position - a) * (position - c) * (position - d) / ((b - a) * (b - c) * (b - d));
        weights[2] = (position - a) * (position - b) * (position - d) / ((c - a) * (c - b) * (c - d));
        weights[3] = (position - a) * (position - b) * (position - c) / ((d - a) * (d - b) * (d - c));
        return first;
    }

    /// <summary>The length that a node stands for in the trapezoid rule.</summary>
    private double Share(int node) => (nodes[Math.Min(node + 1, nodes.Length - 1)] - nodes[Math.Max(node - 1, 0)]) / 2;
}
