using MathNet.Numerics;

namespace HullWhite.Barriers.Reference;

/// <summary>One step of the short rate's deviation, with the bond that matures at expiry as numeraire.</summary>
/// <param name="Decay">exp(−∫κ) over the step.</param>
/// <param name="Drift">The mean at the end of a step that starts from zero.</param>
/// <param name="Variance">The variance at the end, given the start.</param>
/// <param name="Opening">The untouched deviations just after the start.</param>
/// <param name="Closing">The untouched deviations just before the end.</param>
/// <param name="AtEnd">The untouched deviations at the end itself, which may be a monitoring date.</param>
/// <param name="NumeraireAtStart">The numeraire at the start.</param>
/// <param name="NumeraireAtEnd">The numeraire at the end.</param>
internal sealed record PathStep(
    double Decay, double Drift, double Variance, Interval Opening, Interval Closing, Interval AtEnd, Bond NumeraireAtStart, Bond NumeraireAtEnd)
{
    /// <summary>About the given number of steps from today to expiry, with an end at each of the barrier's cuts.</summary>
    public static IEnumerable<PathStep> Schedule(ShortRateModel model, BarrierInRate barrier, int steps)
    {
        double[] cuts = barrier.Cuts();
        double expiry = cuts[^1];
        foreach (var (start, end) in cuts.Zip(cuts[1..]))
        {
            int count = (int)Math.Ceiling(steps * (end - start) / expiry);
            for (int i = 1; i <= count; i++)
            {
                double from = start + (end - start) * (i - 1) / count, to = i == count ? end : start + (end - start) * i / count;
                double decay = model.Decay(from, to);
                yield return new(
                    decay,
                    model.ForwardMean(to, expiry) - decay * model.ForwardMean(from, expiry),
                    Math.Max(0, model.Variance(to) - decay * decay * model.Variance(from)),
                    barrier.During(start, end, from),
                    barrier.During(start, end, to),
                    barrier.At(to),
                    model.Bond(from, expiry),
                    model.Bond(to, expiry));
            }
        }
    }

    public double Next(double deviation, double normal) => Decay * deviation + Drift + Math.Sqrt(Variance) * normal;

    /// <summary>
    /// The chance that a path between two points touches one barrier, and what 1 paid at that touch is worth in the numeraire.
    /// The side is +1 for a barrier below the path and −1 for one above.
    /// </summary>
    public (double Chance, double UnitAtHit) Touch(double from, double to, int side)
    {
        var (wallAtStart, wallAtEnd) = side > 0 ? (Opening.Low, Closing.Low) : (Opening.High, Closing.High);
        double gapAtStart = side * (from - wallAtStart), gapAtEnd = side * (to - wallAtEnd);

        // The Brownian bridge; with no variance the exponent is −∞, and only a path that ends beyond the barrier has touched it.
        double exponent = gapAtEnd <= 0 ? 0 : -2 * Decay * gapAtStart * gapAtEnd / Variance;
        if (exponent < -30)
        {
            return (0, 0);
        }

        double fraction = MeanTouchFraction(Decay * gapAtStart, Math.Abs(gapAtEnd)), deviation = double.Lerp(wallAtStart, wallAtEnd, fraction);
        return (Math.Exp(exponent), 1 / double.Lerp(NumeraireAtStart.Price(deviation), NumeraireAtEnd.Price(deviation), fraction));
    }

    // A bridge that touches does so, on average, this far through the step: a/(a + b) · z·N(−z)/n(z), with z = (a + b)/√variance.
    private double MeanTouchFraction(double gapAtStart, double gapAtEnd)
    {
        double straight = gapAtStart / (gapAtStart + gapAtEnd), z = (gapAtStart + gapAtEnd) / Math.Sqrt(Variance);
        return straight * (z > 30 ? 1 - 1 / (z * z) : z * Math.Sqrt(Math.PI / 2) * Math.Exp(z * z / 2) * SpecialFunctions.Erfc(z / Math.Sqrt(2)));
    }
}
