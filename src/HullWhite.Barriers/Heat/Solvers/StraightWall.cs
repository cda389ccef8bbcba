using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// The closed form for a wall a + m·v. Solving Abel's equation and integrating its density gives one image source:
/// u = free(0) − exp(−2am)·free(2a). A curved wall lies between two lines parallel to its chord, and their values bound the error.
/// </summary>
internal static class StraightWall
{
    private const int Samples = 8;
    private const double LargestExponent = 300;

    /// <summary>Returns false unless there is one finite wall, watched throughout.</summary>
    public static bool TrySolve(Walls walls, Frame frame, Span<Solution> solutions)
    {
        for (int first = 0; first < frame.Claims.Count;)
        {
            ReadOnlySpan<Claim> claims = frame.Claims.AsSpan(first, Claim.RunLength(frame.Claims.AsSpan(first)));
            if (!walls.Watch.Covers(claims[0].Expiry) || Fit(walls, frame.Tilt, claims[0].Expiry) is not { } line)
            {
                return false;
            }

            foreach (Claim claim in claims)
            {
                double value = line.Value(claim, 0);
                double error = Math.Max(Math.Abs(line.Value(claim, line.Least) - value), Math.Abs(line.Value(claim, line.Most) - value));
                solutions[first++] = new Solution(value, error + 100 * claim.Rounding);
            }
        }

        return true;
    }

    private static Line? Fit(Walls walls, double tilt, double expiry)
    {
        WallPoint start = walls.At(0), end = walls.At(expiry).Tilted(tilt);
        Side side = double.IsFinite(start.Lower) ? Side.Lower : Side.Upper;
        double slope = (end[side] - start[side]) / end.Variance, least = 0, most = 0, from = 0;
        ReadOnlySpan<double> knots = Search.Before(walls.Knots, expiry);
        for (int piece = 0; piece <= knots.Length; piece++)
        {
            double to = piece < knots.Length ? knots[piece] : expiry, previous = 0, before = 0;
            int steps = Samples * (int)Math.Max(1, Math.Ceiling(2 * (to - from) / walls.LongestSegment));
            for (int i = 0; i <= steps && to > from; i++)
            {
                WallPoint point = walls.At(Math.Max(Math.Min(from + (to - from) * i / steps, Math.BitDecrement(to)), Math.BitIncrement(from))).Tilted(tilt);
                if (double.IsFinite(point.Lower) == double.IsFinite(point.Upper))
                {
                    return null;
                }

                // Between samples the wall strays by about an eighth of their second difference; allow twice that.
                double gap = point[side] - start[side] - slope * point.Variance, bulge = i < 2 ? 0 : 0.25 * Math.Abs(gap - 2 * previous + before);
                (least, most) = (Math.Min(least, Math.Min(gap, previous) - bulge), Math.Max(most, Math.Max(gap, previous) + bulge));
                (previous, before) = (gap, previous);
            }

            from = to;
        }

        return 2 * (Math.Abs(start[side]) + most - least) * (Math.Abs(slope) + 1 / Math.Sqrt(end.Variance)) < LargestExponent
            ? new Line(side, start[side], slope, least, most)
            : null;
    }

    private readonly record struct Line(Side Side, double Start, double Slope, double Least, double Most)
    {
        public double Value(Claim claim, double shift)
        {
            double start = Start + shift, end = start + Slope * claim.Variance;
            claim = Side == Side.Lower ? claim.Within(end, double.PositiveInfinity) : claim.Within(double.NegativeInfinity, end);
            return Side.Inward() * start >= 0 ? 0 : claim.FreeValue() - Math.Exp(-2 * start * Slope) * claim.FreeValue(2 * start);
        }
    }
}
