using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>A function of x at one point, with its slope.</summary>
internal readonly record struct FieldPoint(double Value, double Slope);

/// <summary>The integrals of a density against one term, and against x times it.</summary>
internal readonly record struct TermIntegral(double Sum, double Moment);

/// <summary>
/// A sum of terms, paid at its expiry if no wall was touched and x lies between the two edges. Its value is added to
/// the result of its channel. For <see cref="Sensitivities"/> its terms are numbered from the first on.
/// </summary>
internal readonly record struct Claim(
    double Expiry, double Variance, double Lower, double Upper, Block Storage, int Channel = 0, int FirstTerm = 0)
{
    // Fitted: a payoff is taken to be as large as it is this many standard deviations from the start.
    private const double LikelyDeviations = 3;

    public Span<Term> Terms => Storage.As<Term>();

    public bool IsEmpty => !(Lower < Upper) || Storage.Length == 0;

    /// <summary>
    /// The size of the payoff where x is likely to end, which turns errors of the density into errors of value; and the
    /// error that rounding leaves in the value.
    /// </summary>
    public (double Scale, double Rounding) Size
    {
        get
        {
            // A slope that the terms share is the plan's steepness. Only their differences make the payoff swing.
            ReadOnlySpan<Term> terms = Terms;
            double net = 0, swing = 0, gross = 0, middle = terms.IsEmpty ? 0 : 0.5 * (terms[0].Slope + terms[^1].Slope);
            foreach (Term term in terms)
            {
                net += term.Amount;
                gross += Math.Abs(term.Amount);
                swing += Math.Abs(term.Amount * (term.Slope - middle));
            }

            double likely = Math.Abs(net) + LikelyDeviations * swing * Math.Sqrt(Variance);
            return (double.MinNative(gross, likely), Rounding.Chain * gross);
        }
    }

    public double this[Side side] => side == Side.Lower ? Lower : Upper;

    /// <summary>How many claims at the front share the first one's expiry.</summary>
    public static int RunLength(ReadOnlySpan<Claim> claims)
    {
        int length = 1;
        while (length < claims.Length && claims[length].Expiry == claims[0].Expiry)
        {
            length++;
        }

        return length;
    }

    public static Claim Single(double expiry, double variance, Term term, Arena arena)
    {
        var claim = new Claim(expiry, variance, double.NegativeInfinity, double.PositiveInfinity, arena.Take(2));
        claim.Terms[0] = term;
        return claim;
    }

    /// <summary>One term, on the same interval.</summary>
    public Claim Part(int term) => this with { Storage = Storage.Slice(2 * term, 2), FirstTerm = FirstTerm + term };

    /// <summary>The sum of the terms at expiry, whatever the edges.</summary>
    public FieldPoint PayoffAt(double x)
    {
        double value = 0, slope = 0;
        foreach (Term term in Terms)
        {
            double size = term.At(x, Variance);
            value += size;
            slope -= term.Slope * size;
        }

        return new FieldPoint(value, slope);
    }

    public Claim Within(double lower, double upper) =>
        this with { Lower = Math.Max(Lower, lower), Upper = Math.Min(Upper, upper) };

    /// <summary>
    /// The value with no walls from <paramref name="x"/> today: Σ term·[N((upper − x + bv)/√v) − N((lower − x +
    /// bv)/√v)]. This is the integral of the initial condition that closes the paper's section 2.2.
    /// </summary>
    public double FreeValue(double x = 0)
    {
        double root = Math.Sqrt(Variance), value = 0;
        foreach (Term term in IsEmpty ? [] : Terms)
        {
            double centre = x - term.Slope * Variance;
            double mass = root > 0 ? Gaussian.Mass((Lower - centre) / root, (Upper - centre) / root)
                : Lower < x && x < Upper ? 1
                : 0;
            value += mass * (x == 0 ? term.Amount : term.At(x, 0));
        }

        return value;
    }

    /// <summary>
    /// Integrates each term against a mass that has spread freely from the start. Its moment is v·∂/∂x.
    /// </summary>
    public void IntegrateFree(double mass, Span<TermIntegral> integrals)
    {
        for (int k = 0; k < integrals.Length; k++)
        {
            Solution free = Part(k).Free();
            integrals[k] = new TermIntegral(mass * free.Value, mass * Variance * free.Slope);
        }
    }

    /// <summary>The value with no walls, and its derivatives by the starting point if asked for.</summary>
    public Solution Free(bool derivatives = true)
    {
        if (!derivatives || IsEmpty)
        {
            return new Solution(FreeValue(), Size.Rounding);
        }

        double root = Math.Sqrt(Variance);
        var total = new Solution(0, Size.Rounding);
        for (int k = 0; k < Terms.Length; k++)
        {
            (double amount, double b) = Terms[k];
            double first = 0, second = 0;
            foreach (Side side in Sides.Both)
            {
                double d = ((side == Side.Lower ? Lower : Upper) + b * Variance) / root;
                if (double.IsFinite(d))
                {
                    double edge = side.Inward() * amount * Gaussian.Density(d) / root;
                    first += edge;
                    second += edge * d / root;
                }
            }

            total += new Solution(Part(k).FreeValue(), 0, first, second).Untilted(b);
        }

        return total;
    }
}
