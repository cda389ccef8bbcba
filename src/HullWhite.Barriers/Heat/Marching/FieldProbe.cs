using System.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>Reads a march's field and its slope at one point.</summary>
internal static class FieldProbe
{
    // Derived: nearer to a wall than this share of √v, rounding would spoil the kernel more than the wall's own values
    // do.
    private const double OnWall = 1e-7;

    // Derived: a wall is read this share of its last panel ahead, which keeps the rounding of its place out of the
    // kernel.
    private const double Lead = 1e-9;

    // Fitted: the slope of the kernel is up to this many times as hard to integrate as the kernel.
    private const double SlopeWeight = 10;

    /// <summary><paramref name="walls"/> are the last layers on each side.</summary>
    public static FieldPoint At(
        MarchState state, double clock, double place, int channel, ReadOnlySpan<WallLayer?> walls)
    {
        double root = Math.Sqrt(Math.Abs(clock));
        if (!(Math.Abs(place) < state.Plan.Reach * root))
        {
            return default;
        }

        double weight = state.Influence.Bound(new Trace(clock, clock, 0, place, place)) * state.Budget.QuadratureWeight;
        Span<Vector<double>> result = state.Plan.Arena.Cleared<Vector<double>>(state.Field.Channels);
        foreach (WallLayer? wall in walls)
        {
            if (wall?.Trace.EndClock != clock || !(Math.Abs(wall.Trace.EndPlace - place) < OnWall * root))
            {
                continue;
            }

            // The wall's equation gives the flux at the end of a panel far better than the panel's series does.
            double speed = wall.EndSpeed, lead = Lead * wall.Trace.Length, end = wall.Trace.EndPlace;
            var onWall = new Targets(clock, [Vector.Create(lead)], [Vector.Create(end + speed * lead)])
            {
                Weight = weight * Math.Abs(clock) / wall.Trace.Length,
                Wall = new TargetWall(end, wall.Trace.Length, speed, speed),
                IsAhead = true,
            };
            state.Field.Evaluate(onWall, [Vector.Create(speed)], 1, result, 1);
            return new FieldPoint(0, 2 * result[channel][0]);
        }

        // The first lane has the slope alone, and the second has the value too.
        var inside = new Targets(clock, [default], [Vector.Create(place)])
        {
            Weight = SlopeWeight * weight / OnWall,
            Width = OnWall * root,
        };
        state.Field.Evaluate(inside, [Vector<double>.Indices / root], 1, result, 1);
        return new FieldPoint((result[channel][1] - result[channel][0]) * root, result[channel][0]);
    }
}
