using System.Numerics;
using HullWhite.Barriers.Numerics;
using HullWhite.Barriers.Volterra;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// A panel's action on itself. The entry for node x and basis function T is T(x) + rate·∫₀ˣ T(x′)·n(Δy, Δv)·(λ − s·Δy/Δv) dx′.
/// With x′ = x·(1 − ξ²) the kernel's singularity cancels against dx′.
/// </summary>
internal static class PanelMatrix
{
    private const double Grading = 2.5;

    public static void Fill(in Panel panel, in PanelSystem system)
    {
        Collocation scheme = panel.Scheme;
        system.Entries.AsSpan(0, system.Unknowns * system.Height).Clear();
        for (int source = 0; source < system.Blocks; source++)
        {
            for (int k = 0; k < scheme.Order; k++)
            {
                scheme.Basis.AsSpan(k * scheme.Stride, scheme.Stride).CopyTo(system.Column(source * scheme.Order + k)[(source * scheme.Stride)..]);
            }

            for (int target = 0; target < system.Blocks; target++)
            {
                AddBlock(panel, system, target, source);
            }
        }
    }

    private static void AddBlock(in Panel panel, in PanelSystem system, int target, int source)
    {
        double range = target == source ? RangeOnSameWall(panel, source) : RangeAcross(panel);
        if (range >= 1)
        {
            if (target == source)
            {
                AddRule(panel, system, target, source, panel.Scheme.SelfRule, 0, 1);
            }

            return;
        }

        double far = 1;
        for (; far > range && far > 1e-12; far /= Grading)
        {
            AddRule(panel, system, target, source, panel.Scheme.Rule, far / Grading, far);
        }

        AddRule(panel, system, target, source, panel.Scheme.Rule, 0, far);
    }

    /// <summary>The ξ within which drift leaves the kernel's exp(−speed²·Δv/2) smooth.</summary>
    private static double RangeOnSameWall(in Panel panel, int block)
    {
        double steepest = 0;
        for (int i = block * panel.Scheme.Stride; i < block * panel.Scheme.Stride + panel.Scheme.Order; i++)
        {
            double speed = panel.TangentWeights[i] / panel.Rates[i];
            steepest = double.MaxNative(steepest, speed * speed * double.MaxNative(panel.Offsets[i], panel.Rates[i]));
        }

        return Math.Sqrt(3 / steepest);
    }

    /// <summary>The ξ within which the other wall is not felt.</summary>
    private static double RangeAcross(in Panel panel)
    {
        double range = double.PositiveInfinity, motion = 0;
        ReadOnlySpan<double> lower = panel.Run(panel.Places, 0), upper = panel.Run(panel.Places, 1);
        for (int i = 0; i < lower.Length; i++)
        {
            motion = double.MaxNative(motion, double.MaxNative(Math.Abs(lower[i] - lower[0]), Math.Abs(upper[i] - upper[0])));
            double width = upper[i] - lower[i];
            range = double.MinNative(range, double.MaxNative(width - motion, 0.3 * width) / (8 * Math.Sqrt(double.MaxNative(panel.Offsets[i], panel.Rates[i]))));
        }

        return range;
    }

    private static void AddRule(in Panel panel, in PanelSystem system, int target, int source, GaussRule rule, double from, double to)
    {
        (Segment segment, PanelMap map, int order) = (panel.Segment, panel.Map, panel.Scheme.Order);
        ReadOnlySpan<double> variance = segment.Variance, wall = segment.Wall(segment.ActiveSides[source]);
        ReadOnlySpan<Vector<double>> nodes = Lanes.Of(panel.Scheme.Nodes.AsSpan());
        Span<Vector<double>> columns = Lanes.Of(system.Entries.AsSpan(source * order * system.Height, order * system.Height));
        Span<Vector<double>> scratch = Lanes.Of(panel.Scratch), kernels = scratch[..rule.Count], points = scratch.Slice(rule.Count, rule.Count);
        Span<Vector<double>> ages = scratch.Slice(2 * rule.Count, rule.Count), distances = scratch.Slice(3 * rule.Count, rule.Count);
        int inward = segment.ActiveSides[target].Inward(), height = system.Height / Lanes.Width;
        for (int i = 0; i < nodes.Length; i++)
        {
            int row = target * nodes.Length + i;
            Vector<double> x = nodes[i], position = Lanes.Of(panel.Positions)[row], rate = Lanes.Of(panel.Rates)[row];
            Vector<double> damping = Lanes.Of(panel.ValueWeights)[row] / rate, factor = rate * x * (2 * (to - from));
            Vector<double> across = Lanes.Of(panel.Places)[row] - Lanes.Of(panel.Places)[source * nodes.Length + i];
            for (int q = 0; q < kernels.Length; q++)
            {
                double xi = from + (to - from) * rule.Nodes[q];
                Vector<double> back = x * (xi * xi), step = map.Step(x, back), earlier = position - step;
                ages[q] = Vector.Abs(step) * Horner.Slope(variance, position, earlier);
                distances[q] = Lanes.Fma(step, Horner.Slope(wall, position, earlier), across);
                points[q] = Lanes.Fma(x - back, 2, -1);
            }

            for (int q = 0; q < kernels.Length; q++)
            {
                kernels[q] = HeatKernel.Mixed(distances[q], ages[q], damping, inward) * factor * ((from + (to - from) * rule.Nodes[q]) * rule.Weights[q]);
            }

            AddMoments(kernels, points, columns[row..], height, order);
        }
    }

    /// <summary>Adds Σ weight·Tₖ(point) to every <paramref name="stride"/>-th entry, for k below the order. The rule has an even count.</summary>
    private static void AddMoments(ReadOnlySpan<Vector<double>> weights, ReadOnlySpan<Vector<double>> points, Span<Vector<double>> entries, int stride, int order)
    {
        for (int q = 0; q + 1 < weights.Length; q += 2)
        {
            // Two recurrences run side by side, each from T₀ = 1 and T₋₁ = point.
            Vector<double> a = weights[q], b = weights[q + 1], beforeA = a * points[q], beforeB = b * points[q + 1];
            Vector<double> twiceA = points[q] + points[q], twiceB = points[q + 1] + points[q + 1];
            for (int k = 0; k < order; k++)
            {
                entries[k * stride] += a + b;
                (a, beforeA) = (Lanes.Fma(twiceA, a, -beforeA), a);
                (b, beforeB) = (Lanes.Fma(twiceB, b, -beforeB), b);
            }
        }
    }
}
