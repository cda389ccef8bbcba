using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// Where there is no variance only the tightest place of a wall counts, and that may lie between samples.
/// </summary>
internal static class TurningPoints
{
    // Fitted: twice the samples of a segment, which has to find the same features.
    private const int Samples = 32;

    /// <summary>
    /// Increasing times inside a stretch, among which is every peak of either wall toward the live region.
    /// </summary>
    public static IEnumerable<double> Between(Walls walls, double tilt, double from, double to)
    {
        double first = Math.Min(Math.BitIncrement(from), to), last = Math.Max(Math.BitDecrement(to), first);
        int steps = to - from > Rounding.SameTime ? Samples : 1;
        List<double> times =
            [.. Enumerable.Range(0, steps + 1).Select(i => Math.Min(first + (last - first) * i / steps, last))];
        WallPoint[] points = [.. times.Select(time => walls.At(time, tilt))];
        foreach (Side side in steps > 1 ? Sides.Both : [])
        {
            int sign = side.Inward();
            for (int i = 0; i <= steps; i++)
            {
                int before = Math.Max(i - 1, 0), after = Math.Min(i + 1, steps);
                double rise = sign * (points[i][side] - points[before][side]);
                double fall = sign * (points[i][side] - points[after][side]);
                if (rise >= 0 && fall >= 0 && rise + fall > points[i].Slack)
                {
                    times.Add(Search.Maximum(time => sign * walls.At(time, tilt)[side], times[before], times[after]));
                }
            }
        }

        return times.Order();
    }
}
