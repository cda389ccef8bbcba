using MathNet.Numerics;

namespace HullWhite.Barriers.Reference;

/// <summary>One exact risk-neutral step of the short rate's deviation and of ∫r.</summary>
/// <param name="End">The time at which it ends.</param>
/// <param name="Law">The law of the step.</param>
/// <param name="Opening">The untouched deviations just after the start.</param>
/// <param name="Closing">The untouched deviations just before the end.</param>
/// <param name="AtEnd">The untouched deviations at the end itself, which may be a monitoring date.</param>
internal sealed record PathStep(double End, Transition Law, Interval Opening, Interval Closing, Interval AtEnd)
{
    // The correlation of the deviation and the integral, which rounding could take past 1 on a tiny step.
    private readonly double correlation = Law.Variance * Law.IntegralVariance > 0
        ? Math.Clamp(Law.Covariance / Math.Sqrt(Law.Variance * Law.IntegralVariance), -1, 1)
        : 0;

    /// <summary>
    /// About the given number of steps from today to expiry, with an end at each of the barrier's cuts and at each time
    /// that a decision reads, after expiry too.
    /// </summary>
    public static IEnumerable<PathStep> Schedule(TermSheet sheet, BarrierInRate barrier, int steps)
    {
        IEnumerable<double> read = sheet.Decisions.SelectMany(decision => decision.PathTimes).Where(time => time > 0);
        double[] cuts = [.. barrier.Cuts().Union(read).Order()];
        foreach (var (start, end) in cuts.Zip(cuts[1..]))
        {
            if (start >= sheet.Expiry)
            {
                Interval all = Interval.Everything;
                yield return new(end, sheet.Model.Between(start, end), all, all, all);
                continue;
            }

            int count = (int)Math.Ceiling(steps * (end - start) / sheet.Expiry);
            for (int i = 1; i <= count; i++)
            {
                double from = start + (end - start) * (i - 1) / count;
                double to = i == count ? end : start + (end - start) * i / count;
                yield return new(
                    to,
                    sheet.Model.Between(from, to),
                    barrier.During(start, end, from),
                    barrier.During(start, end, to),
                    barrier.At(to));
            }
        }
    }

    public (double Deviation, double Integral) Next(double deviation, double normal, double otherNormal)
    {
        double mixed = correlation * normal + Math.Sqrt(1 - correlation * correlation) * otherNormal;
        return (
            Law.Decay * deviation + Math.Sqrt(Law.Variance) * normal,
            Law.ShiftIntegral + Law.Sensitivity * deviation + Math.Sqrt(Law.IntegralVariance) * mixed);
    }

    /// <summary>
    /// The chance that a path between two points touches one barrier, and how far through the step it does on average.
    /// The side is +1 for a barrier below the path and −1 for one above.
    /// </summary>
    public (double Chance, double Fraction) Touch(double from, double to, int side)
    {
        double gapAtStart = side * (from - (side > 0 ? Opening.Low : Opening.High));
        double gapAtEnd = side * (to - (side > 0 ? Closing.Low : Closing.High));

        // The Brownian bridge. With no variance the exponent is −∞, and only a path that ends beyond has touched.
        double exponent = gapAtEnd <= 0 ? 0 : -2 * Law.Decay * gapAtStart * gapAtEnd / Law.Variance;
        return exponent < -30
            ? (0, 0)
            : (Math.Exp(exponent), MeanTouchFraction(Law.Decay * gapAtStart, Math.Abs(gapAtEnd)));
    }

    // For gaps a and b it is a/(a + b) · z·N(−z)/n(z), with z = (a + b)/√variance.
    private double MeanTouchFraction(double gapAtStart, double gapAtEnd)
    {
        double z = (gapAtStart + gapAtEnd) / Math.Sqrt(Law.Variance);
        double ratio = z > 30
            ? 1 - 1 / (z * z)
            : z * Math.Sqrt(Math.PI / 2) * Math.Exp(z * z / 2) * SpecialFunctions.Erfc(z / Math.Sqrt(2));
        return gapAtStart / (gapAtStart + gapAtEnd) * ratio;
    }
}
