using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// A place where a caller's curve is not smooth. It lies between <paramref name="From"/> and <paramref name="To"/>.
/// </summary>
/// <param name="From">The curve is smooth up to here.</param>
/// <param name="To">The curve is smooth from here on.</param>
/// <param name="Time">Where the two sides meet, or null if that was not found.</param>
/// <param name="Doubt">How far rounding may have moved that time.</param>
/// <param name="IsJump">Whether the discount factor itself jumps.</param>
internal readonly record struct CurveBreak(double From, double To, double? Time, double Doubt = 0, bool IsJump = false)
{
    // A choice: no forward rate is this high, so a steeper change of ln P is a jump; unless it is as small as the
    // second.
    private const double Steepest = 100;
    private const double LeastJump = 100 * Rounding.Finest;

    // Fitted: two fits agree if they are within this many roundings. The second and the third are shares of a bracket:
    // the most doubt about a break's time, and the least distance that samples keep from it.
    private const double Agreement = 100;
    private const double MostDoubt = 0.1;
    private const double LeastMargin = 0.01;

    /// <summary>
    /// Continues each side into the bracket. At a jump of the forward rate their values cross; at a milder break, their
    /// slopes or curvatures. The curve is not read after <paramref name="latest"/>.
    /// </summary>
    public static CurveBreak Locate(Func<double, double> logDiscount, double from, double to, double latest)
    {
        double change =
            logDiscount(Math.Min(latest, Math.BitIncrement(to))) - logDiscount(Math.Max(0, Math.BitDecrement(from)));
        if (Math.Abs(change) > LeastJump + Steepest * (to - from))
        {
            // The two ends of a rolling rate may cross two jumps a rounding apart. The margin keeps samples out of that
            // instant.
            double margin = 2 * Rounding.LongChain * Math.Max(1, to);
            return new CurveBreak(Math.Max(0, from - margin), to + margin, from, IsJump: true);
        }

        if (from == to)
        {
            return new CurveBreak(from, to, from);
        }

        // A bracket that opens today has no earlier side but its own first part, and likewise one that closes last.
        LocalFit before = LocalFit.Near(logDiscount, from, after: false, 0, from > 0 ? from : to);
        LocalFit after = LocalFit.Near(logDiscount, to, after: true, to < latest ? to : from, latest);
        from = Math.Min(before.To, to);
        double Gap(double time, int order) => after.At(time, order) - before.At(time, order);
        double[] samples = [.. Interpolation.Fine.Nodes.Select(share => double.Lerp(from, to, share))];
        foreach (int order in (int[])[2, 1, 0])
        {
            foreach ((double left, double right)
                in samples.Zip(samples[1..]).Where(cell => Gap(cell.First, order) * Gap(cell.Second, order) < 0))
            {
                double root = Search.FirstTrue(time => Gap(time, order) * Gap(left, order) <= 0, left, right);
                double slack = Agreement * after.Noise;
                if (Math.Abs(Gap(root, 0)) < slack
                    && samples.Append(root)
                        .All(time => Math.Abs((time < root ? before : after).At(time, 0) - logDiscount(time)) < slack))
                {
                    double doubt = order == 0 ? Math.Min(slack / Math.Abs(Gap(root, 1)), MostDoubt * (to - from)) : 0;
                    double margin = doubt + LeastMargin * (to - from);
                    return new CurveBreak(Math.Max(from, root - margin), Math.Min(to, root + margin), root, doubt);
                }
            }
        }

        return new CurveBreak(from, to, null);
    }
}
