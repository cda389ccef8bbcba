using HullWhite.Barriers.Numerics;
using HullWhite.Barriers.Volterra;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// Takes a march across segments. Panels follow from the geometry, and their orders from what is at stake.
/// </summary>
internal sealed class SegmentCrossing(MarchState state, int direction, double evenStep, bool isDamped)
{
    // Fitted: the depth by which an ordinary panel's error lies below its stake, with no nodes and for each node.
    private const double BaseDepth = 2.4;
    private const double DepthPerNode = 2.3;

    // Fitted: the depth that a further node is trusted to gain on a panel that has failed.
    private const double RetryDepthPerNode = 1.3;

    // Fitted: the least and the most that is kept of a panel that no order suits.
    private const double LeastKept = 0.1;
    private const double MostKept = 0.5;

    // Fitted: two walls that drift by more than this many standard deviations may also drift by this share of their
    // distance apart, but no more. Else the kernel between them is a narrow peak.
    private const double SweepDeviations = 2;
    private const double SweepShare = 0.4;

    // Fitted: the share of a mass beside a wall that escapes even if the wall is slow on this panel.
    private const double LeastEscape = 0.01;

    // Fitted: the share of one panel's surplus of depth that the next of its kind is expected to have, and the most.
    private const double SurplusKept = 0.6;
    private const double MostSurplus = 5;

    // Fitted: how many times longer than usual a panel may be after one whose error says nothing of the next.
    private const double FreshRoom = 2;

    private readonly PanelSolver _solver = new(state, isDamped);
    private double _surplusAtKink;
    private double _surplusPastKink;
    private PanelStepper _stepper;
    private WallLayer? _lower;
    private WallLayer? _upper;

    /// <summary>The last layer of a wall.</summary>
    public WallLayer? Last(Side side) => side == Side.Lower ? _lower : _upper;

    /// <summary>
    /// Notes that the walls do not go on smoothly from this clock, and by how much their speeds change.
    /// </summary>
    public void NoteKink(in Ahead kink)
    {
        _stepper.Restart();
        foreach (Side side in Sides.Both)
        {
            if (Last(side) is { } last && last.Trace.EndClock == kink.Clock)
            {
                // A wall that advances at speed m piles the field up in a layer of width 1/m, which stays behind if it
                // slows.
                double approach = side.Inward() * last.Speeds.Last, layer = 1 / Math.Abs(approach);
                double ramp = double.MinNative(Math.Sqrt(last.Trace.Length), layer);
                double blur = Edges.MostDeviations * layer;
                state.Edges.Add(new Edge(kink.Clock, last.Trace.EndPlace, ramp, kink.Kink(side)));
                if (approach > 0 && blur * blur < Math.Abs(kink.Clock))
                {
                    state.Edges.Add(
                        new Edge(kink.Clock, last.Trace.EndPlace, 0, kink.Kink(side), blur * blur / Edges.Growth));
                }
            }
        }
    }

    public void Cross(Segment segment, in Ahead ahead)
    {
        double position = direction > 0 ? 0 : 1, end = 1 - position;
        int leastOrder = 0;
        while (position != end)
        {
            if (state.Work.IsSpent && state.Plan.IsAdaptive)
            {
                _stepper.Restart();
            }

            var outline = new Outline(segment, _stepper.Propose(position, end, segment.Length, evenStep), direction);
            bool mayShrink = state.Plan.IsAdaptive && !state.Work.IsSpent
                && outline.Length > Rounding.Finest * Math.Abs(outline.StartClock) + Rounding.Underflow
                && Math.Abs(outline.Map.End - position) > Rounding.LongChain * position;
            (double share, double harm, bool hasOnset) = state.Plan.IsAdaptive ? LimitOn(outline) : Limit.None;
            if (share < 1 && mayShrink)
            {
                state.Work.Try(0, state.Budget);
                _stepper.Shorten(Math.Max(share, Rounding.Finest * Math.Abs(outline.StartClock) / outline.Length / 2));
                continue;
            }

            (double excess, int order) = Solve(outline, leastOrder, new Surroundings(ahead, hasOnset), mayShrink);
            if (excess > 1 && mayShrink)
            {
                _stepper.Shorten(Math.Clamp(Math.Pow(excess, -2.0 / order), LeastKept, MostKept));
                leastOrder = order;
                continue;
            }

            Accept(harm == 0 || state.Work.IsSpent ? harm : HarmAtRounding(outline, harm));
            position = outline.Map.End;
            leastOrder = 0;
            _stepper.Accept(
                position == end || !(excess <= 1) ? FreshRoom : Math.Max(1, Math.Pow(excess, -0.5 / order)));
        }
    }

    /// <summary>
    /// What a panel at the rounding of the clock misses lies on its wall, and counts as far as it escapes. A wall that
    /// retreats at speed m could have absorbed no more than a width 1/m.
    /// </summary>
    private double HarmAtRounding(in Outline outline, double harm)
    {
        double worst = 0;
        for (int wall = 0; wall < outline.Segment.Walls; wall++)
        {
            ref readonly Trace trace = ref outline[wall];
            double retreat = outline.Segment.SideOf(wall).Inward() * (trace.StartPlace - trace.EndPlace);
            double most = state.Plan.Scale * trace.Length / (Math.Max(retreat, 0) * Math.Sqrt(trace.MostVariance));
            double escape = Math.Min(1, LeastEscape + trace.Motion / Math.Sqrt(trace.Length));
            worst = Math.Max(worst, double.MinNumber(harm * escape, most));
        }

        return worst;
    }

    private Limit LimitOn(in Outline outline)
    {
        Limit limit = state.Edges.On(outline[0]);
        if (outline.Segment.Walls == 1)
        {
            return limit;
        }

        ref readonly Trace lower = ref outline[0], upper = ref outline[1];
        double width = Math.Min(upper.StartPlace - lower.StartPlace, upper.EndPlace - lower.EndPlace);
        double mostMotion = Math.Max(SweepDeviations * Math.Sqrt(outline.Length), SweepShare * width);
        Limit sweep = Math.Max(lower.Motion, upper.Motion) > mostMotion
            ? new(MostKept, state.Plan.Scale * Math.Sqrt(outline.Length / lower.MostVariance), HasOnset: false)
            : Limit.None;
        return limit.And(state.Edges.On(upper)).And(sweep);
    }

    /// <summary>Solves at the order that should suffice, and then at higher ones while they promise to.</summary>
    private (double Excess, int Order) Solve(in Outline outline, int leastOrder, in Surroundings around, bool mayShrink)
    {
        if (!state.Plan.IsAdaptive)
        {
            _solver.Solve(
                outline,
                state.Plan.Settings.Scheme == QuadratureScheme.Simpson ? PanelRule.Simpson : PanelRule.Trapezoid,
                around);
            return (0, 1);
        }

        double stake = StakeDepth(outline);
        ref double surplus = ref outline.Map.Bend == 1 ? ref _surplusAtKink : ref _surplusPastKink;
        int order =
            GaussRule.With(double.MaxNative(leastOrder, (stake - BaseDepth - surplus) * (1 / DepthPerNode))).Count;
        double excess = _solver.Solve(outline, PanelRule.OfOrder(order), around);
        if (order == GaussRule.Step && stake > 0 && !_solver.IsResolved)
        {
            // The flux may set in after the last of so few nodes, and be far larger than they show.
            excess = _solver.Solve(outline, PanelRule.OfOrder(order += GaussRule.Step), around);
        }

        // What one panel gains beyond the usual, the next of its kind is expected to gain in part, on each node.
        double gained =
            stake - Rough.Log(excess * state.Budget.Allowance / state.Budget.Aim) - BaseDepth - order * DepthPerNode;
        surplus = Math.Clamp(SurplusKept * gained, 0, MostSurplus);
        while (excess > 1 && order < GaussRule.MostPoints)
        {
            double wanted = order + Rough.Log(excess) / RetryDepthPerNode;
            if (wanted > GaussRule.MostPoints && mayShrink)
            {
                return (excess, order + GaussRule.Step);
            }

            order = GaussRule.With(Math.Max(wanted, order + 1)).Count;
            excess = _solver.Solve(outline, PanelRule.OfOrder(order), around);
        }

        return (excess, order);
    }

    /// <summary>
    /// The logarithm of the value that the paths which touch this panel may carry, over the allowance.
    /// </summary>
    private double StakeDepth(in Outline outline)
    {
        double depth = double.NegativeInfinity;
        for (int wall = 0; wall < outline.Segment.Walls; wall++)
        {
            ref readonly Trace trace = ref outline[wall];
            double distance =
                double.MaxNative(0, trace.DistanceTo(0, 0) - state.Plan.Steepness * Math.Sqrt(trace.MostVariance));
            double share = double.MinNative(
                0, 0.5 * (Rough.Log(trace.Length + trace.Motion * trace.Motion) - Rough.Log(trace.MostVariance)));
            depth =
                double.MaxNative(depth, share - 0.5 * distance * distance / (trace.LeastVariance + trace.MostVariance));
        }

        depth += Rough.Log(state.Plan.Scale) - Rough.Log(state.Budget.Aim);
        return depth;
    }

    private void Accept(double harm)
    {
        state.Budget.Accept();
        if (harm > 0)
        {
            state.Budget.Concede(harm);
        }

        Absorb(_solver.Layers.First);
        Absorb(_solver.Layers.Second);
    }

    private void Absorb(WallLayer? layer)
    {
        if (layer is null)
        {
            return;
        }

        // A wall that starts to outrun the field leaves a kink in it, and may come back to it later.
        if (layer.Flees && Last(layer.Side) is not { Flees: true })
        {
            double width = layer.Trace.Length / layer.Trace.Motion;
            state.Edges.Add(new Edge(layer.Trace.StartClock, layer.Trace.StartPlace, width, Blur: width * width));
        }

        if (layer.Side == Side.Lower)
        {
            _lower = layer;
        }
        else
        {
            _upper = layer;
        }

        state.Field.History.Add(layer);
    }
}
