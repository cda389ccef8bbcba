using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// Hadamard's formula for a moving wall. A move of δy into the live region costs ∫ p·|∂u/∂x|·δy dv, and those two
/// factors are the forward flux and twice the backward one.
/// </summary>
internal static class WallProducts
{
    // Fitted: the product of two series, each smooth in its own parameter, needs this many points beyond the longer.
    private const int ExtraPoints = GaussRule.Step;

    /// <summary>
    /// Reports the derivatives along the walls and at the gates, and returns their part of the imbalance of
    /// <see cref="TwoPasses"/>.
    /// </summary>
    public static double Add(Passage forward, Passage backward, double tilt, Sensitivities sensitivities)
    {
        double byScale = 0;
        for (int i = 0; i < backward.Views.Count; i++)
        {
            // They saw the same gates, in opposite orders.
            (GateView density, GateView value) = (forward.Views[i], backward.Views[^(i + 1)]);
            foreach (Side side in Sides.Both)
            {
                var boundary = new Boundary(side, density.Gate[side], density[side], value[side]);
                byScale += double.IsFinite(boundary.Place) ? boundary.ReportOn(density.Gate, tilt, sensitivities) : 0;
            }
        }

        foreach (Side side in Sides.Both)
        {
            List<WallLayer> densities = LayersOf(forward, side), slopes = LayersOf(backward, side);
            for (int f = 0, b = 0; f < densities.Count && b < slopes.Count;)
            {
                WallLayer density = densities[f], slope = slopes[b];
                if (density.Segment == slope.Segment)
                {
                    byScale += AddOverlap(density, slope, forward.Channels, tilt, sensitivities);
                }

                int order = (density.Segment.Start, density.Map.End).CompareTo((slope.Segment.Start, slope.Map.Start));
                f += order <= 0 ? 1 : 0;
                b += order >= 0 ? 1 : 0;
            }
        }

        return byScale;
    }

    /// <summary>One wall's layers in order of time.</summary>
    private static List<WallLayer> LayersOf(Passage passage, Side side)
    {
        List<WallLayer> layers = passage.Layers.FindAll(layer => layer.Side == side);
        layers.Sort(static (a, b) => (a.Segment.Start, a.Map.Start).CompareTo((b.Segment.Start, b.Map.Start)));
        return layers;
    }

    /// <summary>With position = (2s/(1 + s²))², the square roots at both ends of the segment are smooth in s.</summary>
    private static double AddOverlap(
        WallLayer density, WallLayer slope, int channels, double tilt, Sensitivities sensitivities)
    {
        static double ParameterOf(double position) => Math.Sqrt(position) / (1 + Math.Sqrt(1 - position));
        Segment segment = density.Segment;
        double from = Math.Max(density.Map.Start, slope.Map.End), to = Math.Min(density.Map.End, slope.Map.Start);
        double first = ParameterOf(from), span = ParameterOf(to) - first;
        GaussRule rule =
            GaussRule.Integrating(Math.Max(density.Series(0).Length, slope.Series(0).Length) + ExtraPoints);
        ReadOnlySpan<double> wall = segment.Wall(density.Side);
        Vector<double> byScale = default;
        for (int i = 0; i < rule.NodeLanes.Length && span > 0; i++)
        {
            Vector<double> s = Lanes.Fma(rule.NodeLanes[i], span, first);
            Vector<double> inverse = Vector<double>.One / Lanes.Fma(s, s, 1);
            Vector<double> root = 2 * s * inverse, position = root * root;
            Vector<double> weight = rule.WeightLanes[i] * root * Lanes.Fma(s, -s, 1) * inverse * inverse * (4 * span);
            Vector<double> rate = Horner.Slope(segment.Variance, position, position);
            Vector<double> speed = Horner.Slope(wall, position, position) / rate;

            Vector<double> product = default;
            for (int channel = 0; channel < channels; channel++)
            {
                product = Lanes.Fma(density.FluxAt(channel, position), slope.FluxAt(channel, position), product);
            }

            // Each flux is per unit of position, and so is the rate of the variance.
            Vector<double> byPlace = product / rate * weight;
            byPlace = (byPlace * (-2 * density.Side.Inward())) & Vector.IsFinite(byPlace);
            Vector<double> times = segment.TimesAt(position);
            sensitivities.AddWall(density.Side, times, byPlace, byPlace * (Vector.Create(tilt) - speed));
            byScale += byPlace * (Horner.Value(wall, position) - 2 * speed * Horner.Value(segment.Variance, position));
        }

        return Vector.Sum(byScale);
    }
}
