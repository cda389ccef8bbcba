using System.Diagnostics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// The derivatives of one claim's value by everything that defines it, from one march each way. Moving a lower wall by δy changes
/// the value by −∫ p·∂u/∂x·δy dv, and those two factors are the forward flux and twice the backward one.
/// </summary>
internal sealed class WallSensitivity
{
    private WallSensitivity(double[] termValues) => TermValues = termValues;

    /// <summary>The value of each term, which is also the derivative by the logarithm of its amount.</summary>
    public double[] TermValues { get; }

    /// <summary>The derivative by the variance at expiry, with the walls as they are in the variance clock.</summary>
    public double ByFinalVariance { get; private set; }

    /// <summary>Quadrature nodes on the walls, with the derivatives by the wall's place and by the variance at each.</summary>
    public List<(double Time, Side Side, double ByPlace, double ByVariance)> Nodes { get; } = [];

    /// <summary>The derivatives with no walls.</summary>
    public static WallSensitivity Free(Claim claim)
    {
        var result = new WallSensitivity([.. Enumerable.Range(0, claim.Terms.Length).Select(k => claim.Part(k).FreeValue())]);
        result.AddStrikes(claim, x => Gaussian.Density(x / Math.Sqrt(claim.Variance)) / Math.Sqrt(claim.Variance));
        return result;
    }

    /// <summary>Null if the walls jump, or the claim needs more than one measure, or the marches miss the tolerance.</summary>
    public static WallSensitivity? Solve(Walls walls, Claim claim, SolverSettings settings, Arena arena)
    {
        int count = claim.Terms.Length;
        var result = new WallSensitivity(new double[count]);
        if (Frame.Take([claim], new Claim[1], arena) is not { } frame || (frame.IsLast && frame.Claims.Count == 0))
        {
            return result;
        }

        var plan = new Plan(settings, frame.Scale, frame.Steepness, isFine: false, arena);
        var corridor = new Corridor(walls, frame.Tilt, claim.Expiry, plan);
        if (corridor.DeadFrom <= claim.Expiry && double.IsFinite(corridor.Errors.For(1, 0)))
        {
            return result;
        }

        // The only gate that moves nothing is the look at expiry at the end of a wall.
        bool hasJump = corridor.Stages.Exists(stage => stage is Gate gate && !(gate.IsInstant && gate.Start == claim.Expiry && walls.Watch.Covers(claim.Expiry)));
        if (!frame.IsLast || claim.Variance == 0 || hasJump)
        {
            return null;
        }

        Claim whole = frame.Claims[0];
        Claim[] terms = [.. Enumerable.Range(0, count).Select(whole.Part)];
        Span<Solution> values = Solution.Take(count + 1, arena);
        (List<Layer> forward, List<Layer> backward) = ([], []);
        March? march = ForwardSolve.Run(corridor, terms, plan, values[..count], forward);
        BackwardSolve.Run(corridor, frame.Claims, plan, values[count..], backward);
        backward.Reverse();

        for (int k = 0; k < count; k++)
        {
            result.TermValues[k] = values[k].Value;
        }

        result.AddExpiry(whole, march ?? throw new UnreachableException());
        foreach (Side side in Sides.Both)
        {
            result.AddWall(forward.FindAll(layer => layer.Side == side), backward.FindAll(layer => layer.Side == side), frame.Tilt);
        }

        return values[0].Error + values[count].Error + corridor.Errors.For(frame.Scale, values[count].Value) < 100 * settings.Tolerance ? result : null;
    }

    /// <summary>The payoff and its derivative by x.</summary>
    private static (double Value, double Slope) PayoffAt(Claim claim, double x)
    {
        (double value, double slope) = (0, 0);
        foreach (Term term in claim.Terms)
        {
            (value, slope) = (value + term.At(x, claim.Variance), slope - term.Slope * term.At(x, claim.Variance));
        }

        return (value, slope);
    }

    /// <summary>Each term is a martingale, so more variance at expiry adds value only at a strike: half the density there times the kink.</summary>
    private void AddStrikes(Claim claim, Func<double, double> density)
    {
        foreach (double edge in claim.IsEmpty || claim.Variance == 0 ? [] : (ReadOnlySpan<double>)[claim.Lower, claim.Upper])
        {
            ByFinalVariance += double.IsFinite(edge) ? 0.5 * density(edge) * Math.Abs(PayoffAt(claim, edge).Slope) : 0;
        }
    }

    /// <summary>More variance at expiry also loses the payoff of what the walls absorb meanwhile.</summary>
    private void AddExpiry(Claim claim, March march)
    {
        double clock = claim.Variance;
        foreach (Layer layer in march.Latest)
        {
            if (layer is WallLayer wall && wall.Segment.End == claim.Expiry)
            {
                clock = wall.EndClock;
                ByFinalVariance -= claim.Lower < wall.EndPlace && wall.EndPlace < claim.Upper ? wall.FluxAt(1) * PayoffAt(claim, wall.EndPlace).Value : 0;
            }
        }

        AddStrikes(claim, x => march.Field.ValueAt(clock, x));
    }

    /// <summary>Walks both lists of panels, which cover the same segments in order of time.</summary>
    private void AddWall(List<Layer> forward, List<Layer> backward, double tilt)
    {
        for (int f = 0, b = 0; f < forward.Count && b < backward.Count;)
        {
            (WallLayer density, WallLayer gradient) = ((WallLayer)forward[f], (WallLayer)backward[b]);
            AddOverlap(density, gradient, Math.Max(density.Map.Start, gradient.Map.End), Math.Min(density.Map.End, gradient.Map.Start), tilt);
            f += density.Map.End <= gradient.Map.Start ? 1 : 0;
            b += density.Map.End >= gradient.Map.Start ? 1 : 0;
        }
    }

    /// <summary>With position = sin²θ, the square-root singularities at both ends of the segment are smooth.</summary>
    private void AddOverlap(WallLayer density, WallLayer gradient, double from, double to, double tilt)
    {
        (Segment segment, Side side, GaussRule rule) = (density.Segment, density.Side, GaussRule.Twelve);
        double first = Math.Asin(Math.Sqrt(from)), span = Math.Asin(Math.Sqrt(to)) - first;
        for (int i = 0; i < rule.Count && span > 0; i++)
        {
            (double sin, double cos) = Math.SinCos(first + span * rule.Nodes[i]);
            double position = Math.Min(sin * sin, Math.BitDecrement(to)), varianceRate = Horner.Slope(segment.Variance, position, position);
            double byPlace = -2 * side.Inward() * density.FluxAt(position) * gradient.FluxAt(position) * varianceRate * 2 * sin * cos * span * rule.Weights[i];
            double speed = Horner.Slope(segment.Wall(side), position, position) / varianceRate;
            if (double.IsFinite(byPlace))
            {
                Nodes.Add((segment.TimeAt(position), side, byPlace, -byPlace * (speed - tilt)));
            }
        }
    }
}
