using System.Numerics;
using HullWhite.Barriers.Numerics;
using HullWhite.Barriers.Volterra;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// A panel's action on itself: the kernel of the Volterra equations that end the paper's sections 2.3 and 3, in the
/// form s·n(Δy, Δc)·(λ − Δy/Δc), where s is the inward sign. With λ the wall's own speed it is zero on a straight wall.
/// </summary>
internal static class PanelMatrix
{
    /// <summary>The numbers of scratch that a panel needs.</summary>
    public static readonly int Scratch = 3 * GaussRule.MostPoints * Lanes.Width;

    // Fitted: each interval of the graded quadrature is this many times as long as the next.
    private const double Grading = 2.5;

    // Fitted: the last of them spans this many standard deviations of the kernel on a moving wall, at most.
    private const double WidestLast = 2.5;

    // Fitted: the points of their rule: for no depth, for each unit of it, and at least for each of the panel's nodes.
    private const double BasePoints = 2;
    private const double PointsPerDepth = 0.45;
    private const double PointsPerNode = 0.66;

    // Fitted: beyond this m²·Δc/2 the continued kernel grows too much for any table.
    private const double MostTabulatedSpeed = 4;

    /// <summary>
    /// What the tables miss of the kernel's factor exp(−m²·Δc/2), as a share: the first coefficient that they lack.
    /// </summary>
    public static double TableError(double speed, double length, int order)
    {
        double exponent = 0.5 * speed * speed * length;
        double ratio = exponent * (1 + 0.5 * exponent) / (4 * order), error = 1;
        for (int k = 0; k < order; k += GaussRule.Step)
        {
            error *= ratio * ratio;
        }

        return exponent < MostTabulatedSpeed ? error : double.PositiveInfinity;
    }

    /// <summary>
    /// One wall on itself: a constant table times the kernel at pairs of nodes, continued to the later ones.
    /// </summary>
    public static void Tabulate(in Panel panel, int wall, in PanelSystem system, Span<Vector<double>> scratch)
    {
        int stride = panel.Rule.Stride;
        ReadOnlySpan<Vector<double>> table = panel.Map.Bend == 1 ? panel.Rule.AtKink : panel.Rule.PastKink;
        ReadOnlySpan<Vector<double>> offsets = panel.Offsets, places = panel.Places(wall);
        Span<Vector<double>> ages = scratch.Slice(stride, offsets.Length);
        for (int i = 0; i < ages.Length; i++)
        {
            ages[i] = -offsets[i];
        }

        var nodes = new KernelSources(Lanes.Flat(ages), Lanes.Flat(places), Lanes.Flat(ages));
        double peak = panel.Segment.SideOf(wall).Inward() * Gaussian.Peak;
        for (int i = 0; i < offsets.Length; i++)
        {
            Span<Vector<double>> row = system.Row(wall * offsets.Length + i).Slice(wall * stride, stride);
            HeatKernel.Row(nodes, new KernelTargets(offsets[i], places[i], panel.Lambdas(wall)[i], 1), row, scratch);
            ReadOnlySpan<Vector<double>> weights = table.Slice(i * row.Length, row.Length);
            Vector<double> factor = panel.Rates[i] * peak;
            for (int j = 0; j < row.Length; j++)
            {
                // On the diagonal the kernel reads 0/0, and the weight is zero.
                row[j] = Vector.AndNot(row[j] * (weights[j] * factor), Vector.Equals<double>(weights[j], default));
            }
        }
    }

    /// <summary>
    /// One wall on itself or on the other, by quadrature to a depth. The source of the target at u lies at u·(1 − ξ²),
    /// and in ξ the kernel is smooth.
    /// </summary>
    public static void Integrate(
        in Panel panel, int target, int source, double depth, in PanelSystem system, Span<Vector<double>> scratch)
    {
        double smooth = target == source ? SmoothRange(panel, source) : UnfeltRange(panel, depth);
        GaussRule rule =
            GaussRule.With(Math.Max(BasePoints + PointsPerDepth * depth, PointsPerNode * panel.Rule.Order));
        Interpolation nodes = panel.Rule.Series;
        Span<Vector<double>> moments = scratch.Slice(2 * GaussRule.MostPoints, nodes.Count);
        for (int i = 0; i < panel.Height; i++)
        {
            Span<Vector<double>> row = system.Row(target * panel.Height + i).Slice(source * nodes.Stride, nodes.Stride);
            row.Clear();
            double far = 1;
            double end = Math.Sqrt(Lanes.Last(panel.Rates[i]) * Lanes.Last(nodes.NodeLanes[i]) / panel.EndRate);
            end = Math.Max(end, Math.Sqrt(Lanes.Last(panel.Offsets[i]) / panel.EndRate));
            if (depth > 0 && (target == source || smooth < end))
            {
                moments.Clear();
                for (; far > smooth && far > Rounding.Finest; far /= Grading)
                {
                    double near = target == source ? far / Grading : Math.Max(far / Grading, smooth);
                    Sample(panel, target, source, i, rule, (near, far), scratch);
                    Chebyshev.AddMoments(scratch[..rule.Count], scratch.Slice(rule.Count, rule.Count), moments);
                }

                if (target == source)
                {
                    Sample(panel, target, source, i, rule, (0, far), scratch);
                    Chebyshev.AddMoments(scratch[..rule.Count], scratch.Slice(rule.Count, rule.Count), moments);
                }

                nodes.ToWeights(moments, row);
            }
        }
    }

    /// <summary>The ξ within which a wall has barely moved.</summary>
    private static double SmoothRange(in Panel panel, int wall)
    {
        (double least, double most) = panel.SpeedRange(wall);
        return WidestLast / (Math.Max(-least, most) * Math.Sqrt(panel.EndRate));
    }

    /// <summary>The ξ within which the other wall is not felt.</summary>
    private static double UnfeltRange(in Panel panel, double depth)
    {
        Vector<double> widths = Vector.Create(double.PositiveInfinity), speeds = default;
        for (int i = 0; i < panel.Height; i++)
        {
            widths = Vector.MinNative(widths, panel.Places(1)[i] - panel.Places(0)[i]);
            speeds = Vector.MaxNative(
                speeds, Vector.MaxNative(Vector.Abs(panel.Speeds(0)[i]), Vector.Abs(panel.Speeds(1)[i])));
        }

        // Up to ξ a source is at most ξ² of the end rate older, and as much nearer as the fastest wall moves meanwhile.
        double width = Lanes.Least(widths), spread = Math.Sqrt(2 * Math.Max(depth, 1) * panel.EndRate);
        return 2 * width / (spread + Math.Sqrt(spread * spread + 4 * Lanes.Most(speeds) * panel.EndRate * width));
    }

    /// <summary>
    /// For one vector of targets, writes the weighted kernels on an interval of ξ, and then the sources' parameters.
    /// </summary>
    private static void Sample(
        in Panel panel,
        int target,
        int source,
        int vector,
        GaussRule rule,
        (double From, double To) range,
        Span<Vector<double>> scratch)
    {
        PanelMap map = panel.Map;
        ReadOnlySpan<double> variance = panel.Segment.Variance, wall = panel.Segment.Wall(panel.Segment.SideOf(source));
        Vector<double> u = panel.Rule.Series.NodeLanes[vector], position = map.At(u);
        Vector<double> lambda = panel.Lambdas(target)[vector];
        Vector<double> across = panel.Places(target)[vector] - panel.Places(source)[vector];
        double width = range.To - range.From;
        Vector<double> factor =
            panel.Rates[vector] * u * (2 * width * panel.Segment.SideOf(target).Inward() * Gaussian.Peak);
        Span<Vector<double>> first = scratch[..rule.Count], second = scratch.Slice(rule.Count, rule.Count);
        for (int q = 0; q < first.Length; q++)
        {
            double xi = range.From + width * rule.Nodes[q];
            Vector<double> step = map.Step(u, u * (xi * xi)), earlier = position - step;
            first[q] = Vector.Abs(step) * Horner.Slope(variance, position, earlier);
            second[q] = Lanes.Fma(step, Horner.Slope(wall, position, earlier), across);
        }

        for (int q = 0; q < first.Length; q++)
        {
            double xi = range.From + width * rule.Nodes[q];
            first[q] =
                HeatKernel.Mixed(second[q], first[q], lambda, Vector<double>.One) * (factor * (xi * rule.Weights[q]));
            second[q] = u * (1 - xi * xi);
        }
    }
}
