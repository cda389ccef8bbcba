using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>Where there is no variance only the tightest reach of a wall counts, and that may lie between samples.</summary>
internal static class TurningPoints
{
    private const int Samples = 32;

    /// <summary>Increasing times inside a stretch, among which is every peak of either wall toward the live region.</summary>
    public static IEnumerable<double> Between(Func<double, WallPoint> at, double from, double to)
    {
        double first = Math.Min(Math.BitIncrement(from), to), last = Math.Max(Math.BitDecrement(to), first);
        int steps = to - from > Guard.SameTime ? Samples : 1;
        List<double> times = [.. Enumerable.Range(0, steps + 1).Select(i => Math.Min(first + (last - first) * i / steps, last))];
        WallPoint[] points = [.. times.Select(at)];
        foreach (Side side in steps > 1 ? Sides.Both : [])
        {
            for (int i = 0; i <= steps; i++)
            {
                (int before, int after, int sign) = (Math.Max(i - 1, 0), Math.Min(i + 1, steps), side.Inward());
                double rise = sign * (points[i][side] - points[before][side]), fall = sign * (points[i][side] - points[after][side]);
                if (rise >= 0 && fall >= 0 && rise + fall > 4 * points[i].Noise)
                {
                    times.Add(Search.Maximum(time => sign * at(time)[side], times[before], times[after]));
                }
            }
        }

        return times.Order();
    }
}
