using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// The closed form for a straight wall a + m·v, from the paper's section 2.2. Solving Abel's equation and integrating
/// its density gives one image source: u = free(0) − exp(−2am)·free(2a). A curved wall lies between two lines parallel
/// to its chord, and their values bound the error.
/// </summary>
internal static class AbelSolution
{
    // Fitted: the wall is sampled at least twice this often, both in time and in variance.
    private const int Samples = 6;

    // A limit: 60 halvings pass the rounding of any time.
    private const int MostHalvings = 60;

    // Derived: two factors with this exponent stay within the range of a double.
    private const double LargestExponent = 300;

    // Fitted: the image's factor multiplies the rounding of a value by up to this.
    private const double RoundingFactor = 100;

    /// <summary>The value of each channel; or nothing, unless there is one finite wall, watched throughout.</summary>
    public static Span<Solution> TrySolve(Walls walls, Batch batch, Arena arena)
    {
        Span<Solution> solutions = arena.Cleared<Solution>(batch.Channels);
        for (ReadOnlySpan<Claim> rest = batch.Claims; !rest.IsEmpty; rest = rest[Claim.RunLength(rest)..])
        {
            if (!walls.Watch.Covers(rest[0].Expiry) || rest[0].Blur > 0
                || Fit(walls, batch.Tilt, rest[0].Expiry) is not { } line)
            {
                return [];
            }

            foreach (Claim claim in rest[..Claim.RunLength(rest)])
            {
                double value = line.Value(claim, 0);
                double error = Math.Max(
                    Math.Abs(line.Value(claim, line.Least) - value), Math.Abs(line.Value(claim, line.Most) - value));
                solutions[claim.Channel] += new Solution(value, error + RoundingFactor * claim.Size.Rounding);
            }
        }

        return solutions;
    }

    private static Line? Fit(Walls walls, double tilt, double expiry)
    {
        WallPoint start = walls.At(0), end = walls.At(expiry, tilt);
        Side side = double.IsFinite(start.Lower) ? Side.Lower : Side.Upper;
        double slope = (end[side] - start[side]) / end.Variance, least = 0, most = 0, from = 0;
        foreach (double to in (double[])[.. Search.Before(walls.Knots, expiry), expiry])
        {
            if (to > from && end.Variance > 0)
            {
                double first = Math.BitIncrement(from);
                Widen(SampleAt(first), SampleAt(Math.Max(first, Math.BitDecrement(to))), MostHalvings);
                from = to;
            }
        }

        double noise = 2 * Math.Max(start.Noise, end.Noise);
        double steepest = Math.Abs(slope) + 1 / Math.Sqrt(end.Variance);
        return 2 * (Math.Abs(start[side]) + most - least) * steepest < LargestExponent
            ? new Line(side, start[side], slope, least - noise, most + noise)
            : null;

        Sample SampleAt(double time)
        {
            WallPoint point = walls.At(time, tilt);
            bool hasOneWall = double.IsFinite(point.Lower) != double.IsFinite(point.Upper);
            return new Sample(
                time, point.Variance, hasOneWall ? point[side] - start[side] - slope * point.Variance : double.NaN);
        }

        void Widen(Sample first, Sample last, int halvings)
        {
            Sample middle = SampleAt(0.5 * (first.Time + last.Time));
            bool isLong = last.Time - first.Time > Math.Min(expiry, walls.LongestSegment) / Samples
                || last.Variance - first.Variance > end.Variance / Samples;
            if (isLong && halvings > 0 && first.Time < middle.Time && middle.Time < last.Time)
            {
                Widen(first, middle, halvings - 1);
                Widen(middle, last, halvings - 1);
                return;
            }

            // Between samples the wall strays by about a quarter of the middle one's distance from their chord; allow
            // twice that.
            double bulge = 0.5 * Math.Abs(middle.Gap - 0.5 * (first.Gap + last.Gap));
            least = Math.Min(least, Math.Min(middle.Gap, Math.Min(first.Gap, last.Gap)) - bulge);
            most = Math.Max(most, Math.Max(middle.Gap, Math.Max(first.Gap, last.Gap)) + bulge);
        }
    }

    /// <summary>The wall's distance from its chord at one time; NaN unless there is exactly one wall.</summary>
    private readonly record struct Sample(double Time, double Variance, double Gap);

    private readonly record struct Line(Side Side, double Start, double Slope, double Least, double Most)
    {
        public double Value(Claim claim, double shift)
        {
            double start = Start + shift, end = start + Slope * claim.Variance;
            claim = Side == Side.Lower
                ? claim.Within(end, double.PositiveInfinity)
                : claim.Within(double.NegativeInfinity, end);
            return Side.Inward() * start >= 0
                ? 0
                : claim.FreeValue() - Math.Exp(-2 * start * Slope) * claim.FreeValue(2 * start);
        }
    }
}
