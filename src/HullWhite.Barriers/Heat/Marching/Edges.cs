using System.Runtime.InteropServices;
using HullWhite.Barriers.Numerics;
using HullWhite.Barriers.Volterra;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// The places where the field was last rough: the start, the edges of payoffs, and recent cuts. Each spreads like √age.
/// A feature finer than a panel's nodes leaves no trace in its error estimate, so panels are held against these first.
/// </summary>
internal sealed class Edges(int payoffEdges, Plan plan)
{
    private const int RecentCuts = 8;
    private readonly ArraySegment<double> _storage = plan.Arena.Take(4 * (payoffEdges + RecentCuts));
    private int _count;
    private int _permanent;
    private WallLayer? _lastLower;
    private WallLayer? _lastUpper;

    public ReadOnlySpan<Edge> All => Slots[.._count];

    private Span<Edge> Slots => MemoryMarshal.Cast<double, Edge>(_storage.AsSpan());

    /// <summary>The start of a forward march, which matters however close it is to a wall.</summary>
    public void AddStart()
    {
        Add(new Edge(0, 0, 0));
        Keep();
    }

    public void Add(double clock, double place, bool isJump, double blur = 0)
    {
        if (NegligibleWidth(clock, place, isJump) is var width && double.IsFinite(width))
        {
            Add(new Edge(clock, place, width, blur));
        }
    }

    /// <summary>One end of a claim's interval: a kink at a strike, a jump elsewhere.</summary>
    public void Add(double clock, in Claim claim, double place)
    {
        double payoff = 0;
        foreach (Term term in double.IsFinite(place) ? claim.Terms : [])
        {
            payoff += term.At(place, claim.Variance);
        }

        Add(clock, place, isJump: Math.Abs(payoff) > 100 * claim.Rounding);
    }

    /// <summary>A wall that advances at speed m piles the field up in a layer of width 1/m, which is left behind as an edge if the wall slows down.</summary>
    public void AddBoundaryLayer(WallLayer layer)
    {
        double speed = layer.EndApproach;
        if (speed > 0 && speed * speed * Math.Abs(layer.EndClock) > 100)
        {
            Add(layer.EndClock, layer.EndPlace, isJump: true, blur: 1 / (speed * speed));
        }
    }

    /// <summary>A wall that starts to outrun the field leaves a kink in it, as a jump away does, and may come back to it later.</summary>
    public void NoteWall(WallLayer layer)
    {
        ref WallLayer? last = ref layer.Side == Side.Lower ? ref _lastLower : ref _lastUpper;
        if (layer.Flees && last is not { Flees: true })
        {
            Add(layer.StartClock, layer.StartPlace, isJump: false);
        }

        last = layer;
    }

    /// <summary>Keeps the edges added so far for the whole march.</summary>
    public void Keep() => _permanent = _count;

    /// <summary>The width of the widest edge that the panel's nodes would miss, or 0.</summary>
    public double LargestMissedBy(in Panel panel)
    {
        PanelMap map = panel.Map;
        double missed = 0, length = Math.Abs(map.End - map.Start) * Horner.Slope(panel.Segment.Variance, map.End, map.Start);
        for (int block = 0; block < panel.Segment.ActiveSides.Length; block++)
        {
            ReadOnlySpan<double> wall = panel.Segment.Wall(panel.Segment.ActiveSides[block]), offsets = panel.Run(panel.Offsets, block), places = panel.Run(panel.Places, block);
            (double start, double end) = (Horner.Value(wall, map.Start), Horner.Value(wall, map.End));
            missed = map.Bend == 1 ? Math.Max(missed, MissedAtKink(panel.Segment.ActiveSides[block], panel.StartClock, start, offsets[0], places[0])) : missed;
            foreach (Edge edge in All)
            {
                missed = Math.Max(missed, edge.Missed(edge.AgeAt(panel.StartClock), start, offsets, places, (length, end)));
            }
        }

        return missed;
    }

    /// <summary>The width of what may happen between a kink and the first node, which lies at <paramref name="offset"/> and <paramref name="place"/>.</summary>
    private double MissedAtKink(Side side, double clock, double start, double offset, double place)
    {
        // The flux settles to the wall's new speed m over a width 1/m.
        double move = Math.Abs(place - start), width = move * move > 4 * offset ? offset / move : 0;

        // A brief panel before the kink acts like a blurred jump of the wall.
        if ((side == Side.Lower ? _lastLower : _lastUpper) is { } last)
        {
            double jump = Math.Abs(last.EndPlace - last.StartPlace), blur = Math.Max(jump * jump, clock - last.StartClock);
            width = 9 * offset > blur ? Math.Max(width, Math.Sqrt(jump * Math.Sqrt(blur))) : width;
        }

        return width > 0 && width > NegligibleWidth(clock, start, isJump: false) ? width : 0;
    }

    /// <summary>A jump of the field at a distance δ from a wall moves the value by about δ/√v, and a kink by δ²/v. Out of reach nothing does.</summary>
    private double NegligibleWidth(double clock, double place, bool isJump)
    {
        double root = Math.Sqrt(Math.Abs(clock)), share = 0.005 * plan.Goal / plan.Scale;
        return Math.Abs(place) < plan.Reach * root ? root * (isJump ? Math.Max(share, 1e-12) : Math.Sqrt(share)) : double.PositiveInfinity;
    }

    private void Add(Edge edge)
    {
        Span<Edge> slots = Slots;
        if (_count > 0 && slots[_count - 1] == edge)
        {
            return;
        }

        if (_count == slots.Length || (_count >= _permanent + RecentCuts && edge.Clock != slots[0].Clock))
        {
            slots[(_permanent + 1).._count--].CopyTo(slots[_permanent..]);
        }

        slots[_count++] = edge;
    }

    /// <summary>An edge that is nearer to a wall than <paramref name="Negligible"/> counts as on it. It is born with the age <paramref name="Blur"/>, which may be below the clock's rounding.</summary>
    public readonly record struct Edge(double Clock, double Place, double Negligible, double Blur = 0)
    {
        public double AgeAt(double clock) => clock - Clock + Blur;

        public double Missed(double age, double start, ReadOnlySpan<double> offsets, ReadOnlySpan<double> places, (double Offset, double Place) end)
        {
            // The first node must come before the edge is felt, and the wall must not run through the edge between two nodes or after the last.
            double before = start - Place, size = age + before * before;
            if (size > Negligible * Negligible && 9 * offsets[0] > size)
            {
                return Math.Sqrt(size);
            }

            for (int i = 0; i <= places.Length; i++)
            {
                (double offset, double place) = i < places.Length ? (offsets[i], places[i]) : end;
                double after = place - Place, spread = age + offset;
                if ((after - before) * (after - before) > 4 * spread && (after * before < 0 || Math.Min(after * after, before * before) < 49 * spread))
                {
                    // A wall that only leaves the edge skips no more than its own boundary layer, 1/speed.
                    return before * before <= age + Negligible * Negligible ? spread / Math.Abs(after - before) : Math.Sqrt(spread);
                }

                before = after;
            }

            return 0;
        }
    }
}
