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

/// <summary>Where a sum of terms changes sign. The terms come by increasing slope.</summary>
internal static class ExponentialSum
{
    /// <summary>A limit: Newton's method on the logarithms takes about five steps.</summary>
    public const int MostSteps = 100;

    /// <summary>
    /// Derived: a step leaves the square of the gap that it closes, so this one leaves only rounding.
    /// </summary>
    public const double LastGap = 1e-8;

    /// <summary>Adds up the terms of equal slope and leaves out zeros, in place. Returns how many are left.</summary>
    public static int Net(Span<Term> terms)
    {
        int count = 0;
        foreach (Term term in terms)
        {
            bool joins = count > 0 && terms[count - 1].Slope == term.Slope;
            Term sum = joins ? term with { Amount = terms[--count].Amount + term.Amount } : term;
            terms[count] = sum;
            count += sum.Amount == 0 ? 0 : 1;
        }

        return count;
    }

    /// <summary>
    /// The increasing ends of the intervals of x on which the sum is positive, two for each. Those of the usual single
    /// interval are written to the given pair.
    /// </summary>
    public static ReadOnlySpan<double> PositiveRanges(ReadOnlySpan<Term> terms, double variance, Span<double> pair)
    {
        for (int i = 0; i < terms.Length; i++)
        {
            if (terms[i].Amount == 0 || (i > 0 && terms[i].Slope == terms[i - 1].Slope))
            {
                Term[] copy = [.. terms];
                terms = copy.AsSpan(0, Net(copy));
                break;
            }
        }

        int changes = 0;
        for (int i = 1; i < terms.Length; i++)
        {
            changes += terms[i].Amount > 0 != terms[i - 1].Amount > 0 ? 1 : 0;
        }

        // The term of least slope prevails for large x.
        bool endsPositive = terms is [{ Amount: > 0 }, ..];
        double root = changes == 0 ? double.NegativeInfinity : changes % 2 == 1 ? Root(terms, variance) : double.NaN;
        if (changes > 1 && !IsOnlyRoot(terms, root, variance))
        {
            return AllRoots.PositiveRanges(terms, changes, variance);
        }

        pair[0] = endsPositive ? root : double.NegativeInfinity;
        pair[1] = endsPositive ? double.PositiveInfinity : root;
        return pair;
    }

    /// <summary>
    /// Newton's method on ln|terms of the last one's sign| − ln|the others|, which is nearly straight, and falls if the
    /// signs change once. It halves its bracket rather than leave it, and returns NaN if it has none to halve.
    /// </summary>
    private static double Root(ReadOnlySpan<Term> terms, double variance)
    {
        if (terms is [var early, var late])
        {
            return Math.Log(-late.Amount / early.Amount) / (late.Slope - early.Slope)
                - 0.5 * (late.Slope + early.Slope) * variance;
        }

        double x = 0, below = double.NegativeInfinity, above = double.PositiveInfinity;
        for (int step = 0; step < MostSteps && double.IsFinite(x); step++)
        {
            (double logEarly, double slopeEarly) = LogOfSum(terms, Math.Sign(terms[0].Amount), x, variance);
            (double logLate, double slopeLate) = LogOfSum(terms, Math.Sign(terms[^1].Amount), x, variance);
            double gap = logLate - logEarly, next = x + gap / (slopeLate - slopeEarly);
            if (Math.Abs(gap) <= LastGap + Rounding.Finest * Math.Abs(terms[^1].Slope * x))
            {
                return next;
            }

            (below, above) = gap > 0 ? (x, above) : (below, x);
            x = next >= below && next <= above ? next
                : double.IsFinite(above - below) ? 0.5 * (below + above)
                : double.NaN;
        }

        return x;
    }

    /// <summary>
    /// At a root, let S(b) be the sum of the terms with slopes up to b. The sum at a distance y is then
    /// y·∫S(b)·exp(−b·y) db, which is zero nowhere else if the integrals of S from each end keep one sign (Laguerre).
    /// </summary>
    private static bool IsOnlyRoot(ReadOnlySpan<Term> terms, double root, double variance)
    {
        for (int direction = 1; direction >= -1; direction -= 2)
        {
            double sum = 0, integral = 0;
            int first = direction > 0 ? 0 : terms.Length - 1, sign = Math.Sign(terms[first].Amount);
            for (int k = 0, i = first; k + 1 < terms.Length; k++, i += direction)
            {
                sum += sign * terms[i].At(root, variance);
                integral += sum * Math.Abs(terms[i + direction].Slope - terms[i].Slope);
                if (!(integral > 0 && double.IsFinite(integral)))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>ln|sum| and the mean slope of the terms of one sign, without overflow.</summary>
    private static (double Log, double MeanSlope) LogOfSum(
        ReadOnlySpan<Term> terms, int sign, double x, double variance)
    {
        double largest = double.NegativeInfinity, sum = 0, slopes = 0;
        foreach (Term term in terms)
        {
            largest = sign * term.Amount > 0 ? Math.Max(largest, term.Exponent(x, variance)) : largest;
        }

        foreach (Term term in terms)
        {
            double amount = sign * term.Amount;
            double size = amount > 0 ? amount * Math.Exp(term.Exponent(x, variance) - largest) : 0;
            sum += size;
            slopes += size * term.Slope;
        }

        return (largest + Math.Log(sum), slopes / sum);
    }
}
