using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// The closed form for a wall a + m·v. Solving Abel's equation and integrating its density gives one image source:
/// u = free(0) − exp(−2am)·free(2a). A curved wall lies between two lines parallel to its chord, and their values bound the error.
/// </summary>
internal static class AbelSolution
{
    private const int Samples = 6;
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
        double slope = (end[side] - start[side]) / end.Variance, least = 0, most = 0, noise = 2 * Math.Max(start.Noise, end.Noise), from = 0;
        foreach (double to in (double[])[.. Search.Before(walls.Knots, expiry), expiry])
        {
            if (to > from && end.Variance > 0)
            {
                Widen(Sample(Math.BitIncrement(from)), Sample(Math.BitDecrement(to)));
                from = to;
            }
        }

        return 2 * (Math.Abs(start[side]) + most - least) * (Math.Abs(slope) + 1 / Math.Sqrt(end.Variance)) < LargestExponent
            ? new Line(side, start[side], slope, least - noise, most + noise)
            : null;

        // The gap is NaN unless there is exactly one wall.
        (double Time, double Variance, double Gap) Sample(double time)
        {
            WallPoint point = walls.At(time).Tilted(tilt);
            return (time, point.Variance, double.IsFinite(point.Lower) == double.IsFinite(point.Upper) ? double.NaN : point[side] - start[side] - slope * point.Variance);
        }

        void Widen((double Time, double Variance, double Gap) first, (double Time, double Variance, double Gap) last)
        {
            (double Time, double Variance, double Gap) middle = Sample(0.5 * (first.Time + last.Time));
            if (last.Time - first.Time > Math.Min(expiry, walls.LongestSegment) / Samples || last.Variance - first.Variance > end.Variance / Samples)
            {
                Widen(first, middle);
                Widen(middle, last);
                return;
            }

            // Between samples the wall strays by about a quarter of the middle one's distance from their chord; allow twice that.
            double bulge = 0.5 * Math.Abs(middle.Gap - 0.5 * (first.Gap + last.Gap));
            least = Math.Min(least, Math.Min(middle.Gap, Math.Min(first.Gap, last.Gap)) - bulge);
            most = Math.Max(most, Math.Max(middle.Gap, Math.Max(first.Gap, last.Gap)) + bulge);
        }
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
