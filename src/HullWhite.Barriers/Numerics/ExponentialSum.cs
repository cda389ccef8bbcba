namespace HullWhite.Barriers.Numerics;

/// <summary>
/// One term, Amount·exp(−Slope·x − ½·Slope²·v). It solves the backward heat equation in (x, v), so its mean is Amount
/// when x is normal with variance v. Every bond, in units of another, has this form.
/// </summary>
internal readonly record struct Term(double Amount, double Slope)
{
    public double Exponent(double x, double variance) => -Slope * (x + 0.5 * Slope * variance);

    public double At(double x, double variance) => Amount * Math.Exp(Exponent(x, variance));
}

/// <summary>Where a sum of terms changes sign.</summary>
internal static class ExponentialSum
{
    /// <summary>A limit: Newton's method on the logarithms takes about five steps.</summary>
    public const int MostSteps = 100;

    /// <summary>
    /// Derived: a step leaves the square of the gap that it closes, so this one leaves only rounding.
    /// </summary>
    public const double LastGap = 1e-8;

    /// <summary>
    /// The interval of x on which the sum is positive. The terms come by increasing slope, and their amounts change
    /// sign at most once. Half-lines have an infinite end, and an empty interval has both ends at the same infinity.
    /// </summary>
    public static (double Lower, double Upper) PositiveRange(ReadOnlySpan<Term> terms, double variance)
    {
        double lead = 0, total = 0;
        int change = -1;
        for (int i = 0; i < terms.Length; i++)
        {
            total += terms[i].Amount;
            lead = lead == 0 ? terms[i].Amount : lead;
            change = change < 0 && terms[i].Amount * lead < 0 ? i : change;
        }

        if (change < 0 || terms[^1].Slope == terms[0].Slope)
        {
            return (double.NegativeInfinity, total > 0 ? double.PositiveInfinity : double.NegativeInfinity);
        }

        // The terms of least slope prevail for large x.
        double root = Root(terms[..change], terms[change..], variance);
        return lead > 0 ? (root, double.PositiveInfinity) : (double.NegativeInfinity, root);
    }

    /// <summary>
    /// Newton's method on ln|early| − ln|late|. One side is always a single term, so this is convex or concave, and
    /// rising.
    /// </summary>
    private static double Root(ReadOnlySpan<Term> early, ReadOnlySpan<Term> late, double variance)
    {
        if (early.Length == 1 && late.Length == 1)
        {
            return Math.Log(-late[0].Amount / early[0].Amount) / (late[0].Slope - early[0].Slope)
                - 0.5 * (late[0].Slope + early[0].Slope) * variance;
        }

        double x = 0;
        for (int step = 0; step < MostSteps && double.IsFinite(x); step++)
        {
            (double logEarly, double slopeEarly) = LogOfSum(early, x, variance);
            (double logLate, double slopeLate) = LogOfSum(late, x, variance);
            double gap = logLate - logEarly;
            x += gap / (slopeLate - slopeEarly);
            if (Math.Abs(gap) <= LastGap + Rounding.Finest * Math.Abs(late[^1].Slope * x))
            {
                break;
            }
        }

        return x;
    }

    /// <summary>ln|sum| and the mean slope of terms of one sign, without overflow.</summary>
    private static (double Log, double MeanSlope) LogOfSum(ReadOnlySpan<Term> terms, double x, double variance)
    {
        double largest = double.NegativeInfinity, sum = 0, slopes = 0;
        foreach (Term term in terms)
        {
            largest = term.Amount == 0 ? largest : Math.Max(largest, term.Exponent(x, variance));
        }

        foreach (Term term in terms)
        {
            double size = term.Amount == 0 ? 0 : Math.Abs(term.Amount) * Math.Exp(term.Exponent(x, variance) - largest);
            sum += size;
            slopes += size * term.Slope;
        }

        return (largest + Math.Log(sum), slopes / sum);
    }
}
