using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// The free field of a reward paid at the touch, less the reward now, which leaves a value that is zero on the walls.
/// The reward R solves the heat equation but for its own change in time. So that field is −R, plus R beyond the walls
/// at the end, less ∫ ∂R/∂t beyond the walls until then. Before the spell, −R counts only beyond the walls at its
/// start.
/// </summary>
internal sealed class RewardField(TiltedReward reward, Corridor corridor, Plan plan) : FreeField(1)
{
    // Fitted: the points for one stretch of the root of time, for each unit of depth; and the most that its ends may
    // differ by, as a ratio, down to a share of the whole.
    private const double PointsPerDepth = 0.45;
    private const double Grading = 4;
    private const double LeastShare = 0.1;

    // Derived: Newton's method on a variance whose rate changes at most eightfold.
    private const int InversionSteps = 6;

    private readonly GaussRule _rule = GaussRule.With(PointsPerDepth * plan.Depth);

    public override void Add(
        in Targets targets, ReadOnlySpan<Vector<double>> alpha, double beta, Span<Vector<double>> results, int spacing)
    {
        if (targets is { IsAhead: true, Wall.StartPlace: var place })
        {
            // Ahead of the wall, the slope of this field is off by the root of the lead.
            var onGate = new Targets(targets.Clock, [default], [Vector.Create(place)]) { Weight = targets.Weight };
            Add(onGate, alpha, beta, results, spacing);
            return;
        }

        // The targets lie on the last segment that starts below their clock, or on a gate after it; or before the
        // spell.
        double variance = -targets.Clock;
        int own = reward.Fits.FindLastIndex(fit => fit.Segment.First.Variance < variance);
        Segment? segment = own >= 0 && targets.Wall is not null ? reward.Fits[own].Segment : null;
        Gate? gate = targets.Wall is null
            ? corridor.Stages.OfType<Gate>().First(stage => stage.Variance >= variance)
            : null;
        Settlement? opening = segment is null && !(gate?.End >= reward.Opening?.Start) ? reward.Opening : null;
        double time = Math.Max(gate?.Start ?? 0, reward.Opening?.Start ?? 0);
        for (int i = 0; i < targets.Places.Length; i++)
        {
            Vector<double> offset = targets.Offsets[i];
            Vector<double> AgeOf(WallPoint later) => offset + Vector.Create(later.Variance - variance);
            var point = new Point(targets.Places[i], Vector.Create(variance) - offset);
            Vector<double> position = segment is null ? default : PositionOf(segment, point.Variance);
            (Vector<double> amount, Vector<double> slope, _, _) =
                segment is null ? reward.At(time) : reward.Fits[own].At(position);
            if (opening is null)
            {
                point.Value = -amount * point.TermOf(slope);
                point.Slope = -slope * point.Value;
            }
            else
            {
                point.AddBeyond(opening.Alive, AgeOf(opening.Alive), slope, -amount);
            }

            (amount, slope, _, _) = reward.At(reward.End);
            point.AddBeyond(reward.Alive, AgeOf(reward.Alive), slope, amount);
            for (int k = segment is null ? own + 1 : own; k < reward.Fits.Count; k++)
            {
                AddSegment(ref point, reward.Fits[k], k == own ? position : default, isOnGate: gate is not null);
            }

            results[i] += Lanes.Fma(alpha[i], point.Value, point.Slope * beta);
        }
    }

    private static Vector<double> PositionOf(Segment segment, Vector<double> variance)
    {
        Vector<double> added = variance - Vector.Create(segment.First.Variance);
        Vector<double> position = added / (segment.Last.Variance - segment.First.Variance);
        for (int step = 0; step < InversionSteps; step++)
        {
            (Vector<double> chord, Vector<double> rate) = Horner.Slopes(segment.Variance, default, position);
            position = Vector.Clamp(position - Lanes.Fma(chord, position, -added) / rate, default, Vector<double>.One);
        }

        return position;
    }

    /// <summary>Integrates from a position to the segment's end, in the root of the time since the point.</summary>
    private void AddSegment(ref Point point, in RewardFit fit, Vector<double> from, bool isOnGate)
    {
        Segment segment = fit.Segment;
        Vector<double> older = Vector.Max(Vector.Create(segment.First.Variance) - point.Variance, default);
        Vector<double> wait = older / segment.Variance[1];
        Vector<double> least = Vector.SquareRoot(wait), far = Vector.SquareRoot(wait + Vector<double>.One - from);
        double motion = Math.Abs(segment.MeanSpeed(segment.SideOf(0)))
            + Math.Abs(segment.MeanSpeed(segment.SideOf(segment.Walls - 1)));
        double deviation = Math.Sqrt(segment.Last.Variance - segment.First.Variance);
        double shortest = Math.Min(LeastShare, 1 / (motion * deviation));
        foreach (Side side in isOnGate ? Sides.Both : [])
        {
            // A point beside a wall first feels it after the square of their distance.
            double distance = Lanes.Least(Vector.Abs(point.Place - Vector.Create(segment.First[side])));
            shortest = distance > 0 ? Math.Min(shortest, distance / deviation) : shortest;
        }

        for (double share = 1; ; share /= Grading)
        {
            bool isLast =
                !(share > Math.Max(shortest, Rounding.Finest) && Lanes.Most(least / far) < 1 / (Grading * Grading));
            Vector<double> near = isLast ? least : far / Grading;
            for (int q = 0; q < _rule.Count; q++)
            {
                Vector<double> root = Lanes.Fma(far - near, Vector.Create(_rule.Nodes[q]), near);
                Vector<double> step = (root - least) * (root + least), position = from + step;
                Vector<double> age = Lanes.Fma(step, Horner.Slope(segment.Variance, from, position), older);
                Vector<double> weight = (near - far) * root * (2 * _rule.Weights[q]);
                (Vector<double> amount, Vector<double> slope, Vector<double> amountRate, Vector<double> slopeRate) =
                    fit.At(position);
                for (int wall = 0; wall < segment.Walls; wall++)
                {
                    Vector<double> place = Horner.Value(segment.Wall(segment.SideOf(wall)), position);
                    point.AddBeyond(
                        segment.SideOf(wall), place, age, slope, weight * amountRate, weight * amount * slopeRate);
                }
            }

            if (isLast)
            {
                return;
            }

            far = near;
        }
    }

    /// <summary>One vector of targets, and the field there so far.</summary>
    private struct Point(Vector<double> x, Vector<double> variance)
    {
        public Vector<double> Value;
        public Vector<double> Slope;

        public readonly Vector<double> Place => x;

        public readonly Vector<double> Variance => variance;

        public readonly Vector<double> TermOf(Vector<double> b) => Gaussian.Exp(-b * Lanes.Fma(b * 0.5, variance, x));

        public void AddBeyond(in WallPoint walls, Vector<double> age, Vector<double> b, Vector<double> amount)
        {
            foreach (Side side in Sides.Both)
            {
                AddBeyond(side, Vector.Create(walls[side]), age, b, amount, default);
            }
        }

        /// <summary>
        /// Adds the free value of what lies beyond a wall at some age, of amount·term + bySlope·∂term/∂b.
        /// </summary>
        public void AddBeyond(
            Side side,
            Vector<double> wall,
            Vector<double> age,
            Vector<double> b,
            Vector<double> amount,
            Vector<double> bySlope)
        {
            Vector<double> root = Vector.SquareRoot(age + Vector.Create(Rounding.Underflow)) * side.Inward();
            Vector<double> term = TermOf(b);
            Vector<double> far = Vector.Create(Plan.Farthest);
            Vector<double> z = Vector.Clamp(Lanes.Fma(b, age, wall - x) / root, -far, far);
            Vector<double> density = Vector.LessThan<double>(Vector.Abs(z), far) & Gaussian.Density(z);
            Vector<double> tail = density * Gaussian.MillsRatio(Vector.Abs(z));
            Vector<double> mass =
                Vector.ConditionalSelect(Vector.GreaterThan(z, default), Vector<double>.One - tail, tail);
            Vector<double> level = amount - bySlope * Lanes.Fma(b, variance, x);
            Vector<double> value = term * Lanes.Fma(level, mass, bySlope * root * density);
            Value += value;
            Slope += term * (bySlope * Lanes.Fma(z, density, -mass) - level * density / root) - b * value;
        }
    }
}
