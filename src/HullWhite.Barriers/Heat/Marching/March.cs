using System.Numerics;
using System.Runtime.InteropServices;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// The one solver. It walks through the stages and finds what each absorbs from a free field: a block lower-triangular
/// system, one panel at a time. Its two directions are the paper's two methods.
/// </summary>
internal abstract class March
{
    // Fitted: errors grow by a factor of e for about every four of a corridor's advance, unless the panels are damped.
    private const double MostUndampedAdvance = 4;

    private readonly Corridor _corridor;
    private readonly int _direction;
    private readonly SegmentCrossing _segments;
    private GateCrossing _gates;

    /// <summary>The direction is +1 from today, and −1 from the last expiry.</summary>
    protected March(Corridor corridor, int direction, FreeField free, Influence influence, Plan plan)
    {
        _corridor = corridor;
        _direction = direction;
        State = new MarchState(free, influence, corridor.AbsorbingStages, plan);
        double evenStep = plan.IsAdaptive ? double.PositiveInfinity : EvenStep(corridor, plan);
        _segments = new SegmentCrossing(State, direction, evenStep, isDamped: corridor.Advance > MostUndampedAdvance);
        _gates = new GateCrossing(State);
    }

    public MarchState State { get; }

    /// <summary>If there is a list, the march adds to it what it finds at each gate that has some variance.</summary>
    public List<GateView>? GateViews { get; init; }

    /// <summary>The field now, on a wall or between the walls.</summary>
    public FieldPoint Probe(double clock, double place, int channel = 0) =>
        FieldProbe.At(State, clock, place, channel, [_segments.Last(Side.Lower), _segments.Last(Side.Upper)]);

    /// <summary>Walks through the stages up to the last settlement or, if asked to, through all of them.</summary>
    protected void Walk(bool pastSettlements = false)
    {
        ReadOnlySpan<Stage> stages = CollectionsMarshal.AsSpan(_corridor.Stages);
        while (!pastSettlements && stages is [.., not Settlement])
        {
            stages = stages[..^1];
        }

        Walk(stages);
    }

    /// <summary>Sheets that hold the field beyond what is alive, which are not yet in the history.</summary>
    protected List<SheetLayer> Beyond(in WallPoint alive) =>
        _gates.Beyond(alive.Lower, alive.Upper, _direction * alive.Variance, State.Field);

    /// <summary>Backward, the history as the start needs it.</summary>
    protected Sources GatherAtStart()
    {
        // A point is a strip too narrow to matter.
        double width = Math.Sqrt(Rounding.Underflow);
        double factor = (State.Influence as StartInfluence)?.DerivativeFactor(0, 0) ?? 1;
        ReadOnlySpan<Vector<double>> origin = [default];
        var start =
            new Targets(0, origin, origin) { Weight = factor * State.Budget.QuadratureWeight / width, Width = width };
        return State.Field.History.GatherAll(start);
    }

    protected void Walk(ReadOnlySpan<Stage> stages)
    {
        Segment? previous = null;
        Ahead ahead = default;
        for (int i = _direction > 0 ? 0 : stages.Length - 1; (uint)i < (uint)stages.Length; i += _direction)
        {
            if (stages[i] is Segment segment)
            {
                State.Budget.BeginStage();
                if (previous is null || !(_direction > 0 ? segment : previous).Continues)
                {
                    _segments.NoteKink(ahead);
                }

                ahead = AheadOf(segment, stages, i);
                _segments.Cross(previous = segment, ahead);
                for (int wall = 0; wall < segment.Walls; wall++)
                {
                    Side side = segment.SideOf(wall);
                    _gates.NoteWall(side, ahead.Clock, segment.PlaceAt(side, _direction > 0 ? 1 : 0));
                }
            }
            else if (stages[i] is Gate gate)
            {
                State.Budget.BeginStage();
                _segments.NoteKink(ahead);
                double clock = _direction * gate.Variance;
                for (int k = 0, count = State.Field.Channels; GateViews is not null && clock != 0 && k < count; k++)
                {
                    int channel = _direction > 0 ? k : count - 1 - k;
                    GateViews.Add(new(gate, Probe(clock, gate.Lower, channel), Probe(clock, gate.Upper, channel)));
                }

                _gates.Cross(gate, clock);
                previous = null;
            }
            else
            {
                Settle((Settlement)stages[i]);

                // Claims that join a backward march start the flux afresh.
                previous = _direction > 0 ? previous : null;
            }
        }
    }

    protected abstract void Settle(Settlement settlement);

    /// <summary>More of the free field starts at a clock, between two places.</summary>
    protected void NoteSupport(double clock, double lower, double upper) => _gates.NoteSupport(clock, lower, upper);

    /// <summary>Forward, the free field starts at one point.</summary>
    protected void NoteStart()
    {
        State.Edges.Add(new Edge(0, 0, Ramp: 0));
        NoteSupport(0, 0, 0);
    }

    /// <summary>The step in the root of time that gives the trapezoid or Simpson's rule its number of nodes.</summary>
    private static double EvenStep(Corridor corridor, Plan plan)
    {
        double total = 0, piece = 0;
        foreach (Segment segment in corridor.Stages.OfType<Segment>())
        {
            total += segment.Continues ? 0 : Math.Sqrt(piece);
            piece = (segment.Continues ? piece : 0) + segment.Length;
        }

        int panels = (plan.Settings.Nodes - 1) / (plan.Settings.Scheme == QuadratureScheme.Simpson ? 2 : 1);
        return (total + Math.Sqrt(piece)) / panels;
    }

    private Ahead AheadOf(Segment segment, ReadOnlySpan<Stage> stages, int index)
    {
        double end = _direction > 0 ? 1 : 0, clock = _direction * segment.VarianceAt(end);
        do
        {
            index += _direction;
        }
        while ((uint)index < (uint)stages.Length && stages[index] is Settlement);

        Stage? next = (uint)index < (uint)stages.Length ? stages[index] : null;
        double Kink(Side side) => next is null || !segment.Has(side) ? 0
            : next is Segment following && following.Has(side)
                && following.VarianceAt(1 - end) == segment.VarianceAt(end)
                ? Math.Abs(following.MeanSpeed(side) - segment.MeanSpeed(side))
                : double.PositiveInfinity;
        return new Ahead(clock, Kink(Side.Lower), Kink(Side.Upper));
    }
}
