using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>How much a unit of mass, absorbed at some clock and place, moves the values that are wanted.</summary>
internal abstract class Influence
{
    /// <summary>
    /// The share that is left, in a coefficient of this order, of a singularity that lies a gap beyond the panel, in
    /// panels. It stands for exp(−2·order·√gap).
    /// </summary>
    public static double Fading(int order, double gap)
    {
        double root = 1 / (1 + order * order * gap);
        return root * root * root;
    }

    /// <summary>A bound on a layer, which also holds a little way off it in the complex plane.</summary>
    public abstract double Bound(in Trace trace);

    /// <summary>
    /// Its mean on one wall of a panel, and its first Chebyshev coefficient beyond the panel's order.
    /// </summary>
    public abstract (double Mean, double Tail) On(in Panel panel, int wall, in Trace trace, double bound);
}

/// <summary>Backward, the field is read at the start, so the influence is the density of x.</summary>
internal sealed class StartInfluence(double horizonVariance, Plan plan) : Influence
{
    // Fitted: gamma's influence is (1 + z²)/v times the price's, and its tolerance about 1/Leeway over the horizon's
    // variance times the price's. Beyond the cap the refinement would only chase rounding.
    private const double GammaLeeway = 0.3;
    private const double MostGammaFactor = 300;

    // Fitted: the density at a place is as good as zero while z² is above this.
    private const double SpikeSquareZ = 6;

    private readonly Block _scratch = plan.Arena.Take(2 * GaussRule.MostPoints);

    /// <summary>
    /// How many times as much the derivatives, if any, feel a mass at z standard deviations and this variance.
    /// </summary>
    public double DerivativeFactor(double squareZ, double variance) => plan.Settings.Derivatives
        ? Math.Clamp(GammaLeeway * (1 + squareZ) * horizonVariance / variance, 1, MostGammaFactor)
        : 1;

    public override double Bound(in Trace trace)
    {
        double distance = trace.DistanceTo(0, 0), least = trace.LeastVariance, most = trace.MostVariance;
        double squareZ = distance * distance / (least + most);

        // The mean of 1/√v is at most that at a quarter of the way.
        return Gaussian.Peak * Rough.Exp(-0.5 * (squareZ + Rough.Log(0.75 * least + 0.25 * most)))
            * DerivativeFactor(squareZ, least);
    }

    public override (double Mean, double Tail) On(in Panel panel, int wall, in Trace trace, double bound)
    {
        Interpolation nodes = panel.Rule.Series;
        if (trace.Motion * trace.Motion > nodes.Count * nodes.Count * trace.MostVariance)
        {
            // The wall may pass the start between two nodes.
            return (bound, bound);
        }

        Span<Vector<double>> scratch = _scratch.Vectors, values = scratch[..panel.Height];
        for (int i = 0; i < values.Length; i++)
        {
            Vector<double> variance =
                Vector.Create(trace.LeastVariance) + (Vector.Create(trace.Length) - panel.Offsets[i]);
            values[i] = HeatKernel.Mixed(panel.Places(wall)[i], variance, Vector.Create(Gaussian.Peak), default);
            if (plan.Settings.Derivatives)
            {
                Vector<double> squareZ = panel.Places(wall)[i] * panel.Places(wall)[i] / variance;
                Vector<double> factor = (Vector<double>.One + squareZ) * (GammaLeeway * horizonVariance) / variance;
                values[i] *= Vector<double>.One + factor / (Vector<double>.One + factor / MostGammaFactor);
            }
        }

        nodes.Fit(Lanes.Flat(values), scratch[values.Length..]);
        ReadOnlySpan<double> series = Lanes.Flat(scratch[values.Length..])[..nodes.Count];

        // Aliasing hides the tail of a spike at the end, which the density has when the wall is beside the start.
        double smoothAge = trace.LeastVariance + trace.EndPlace * trace.EndPlace / SpikeSquareZ;
        return (series[0], SeriesTail.Of(series).Size + series[0] * Fading(nodes.Count, smoothAge / trace.Length));
    }
}

/// <summary>Forward, the field is paired with payoffs, whose free values are the influence.</summary>
internal sealed class PayoffInfluence(Plan plan) : Influence
{
    // Fitted: a payoff is bounded, so however sharp it is its coefficients are at most this over their index.
    private const double Blunt = 0.5;

    /// <summary>The variance of the next expiry.</summary>
    public double NextVariance { get; set; } = double.PositiveInfinity;

    /// <summary>The range of x in which the payoffs have their edges.</summary>
    public (double From, double To) Edges { get; set; } = (double.PositiveInfinity, double.NegativeInfinity);

    public override double Bound(in Trace trace)
    {
        double z = Math.Max(Math.Abs(trace.StartPlace), Math.Abs(trace.EndPlace)) / Math.Sqrt(trace.EndClock);
        return plan.Scale * Rough.Exp(plan.Steepness * Math.Min(z, Plan.Farthest));
    }

    public override (double Mean, double Tail) On(in Panel panel, int wall, in Trace trace, double bound)
    {
        double distance = trace.DistanceTo(Edges.From, Edges.To);
        double smoothAge = Math.Max(NextVariance - trace.EndClock, distance * distance / plan.Depth);
        double smoothest = trace.EndClock / (plan.Steepness * plan.Steepness);
        double deviations = trace.Motion / Math.Sqrt(Math.Min(smoothAge + 0.5 * trace.Length, smoothest));
        double depth = QuadratureCost.DepthOfCoefficient(
            panel.Rule.Order, (1 + panel.Map.Bend) * trace.Length / smoothAge, deviations);
        return (bound, bound * Rough.Exp(-depth) * Math.Min(1, Blunt * (1 + deviations) / panel.Rule.Order));
    }
}
