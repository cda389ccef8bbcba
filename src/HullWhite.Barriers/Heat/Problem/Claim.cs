using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>A function of x at one point, with its slope.</summary>
internal readonly record struct FieldPoint(double Value, double Slope);

/// <summary>What one term of a claim is worth against a density, and the derivative of that by its slope.</summary>
internal readonly record struct TermValue(double Value, double BySlope);

/// <summary>
/// A sum of terms, paid at its expiry if no wall was touched and x lies between the two edges. Its value is added to
/// the result of its channel. For <see cref="Sensitivities"/> its terms are numbered from the first on.
/// </summary>
internal readonly record struct Claim(
    double Expiry, double Variance, double Lower, double Upper, Block Storage, int Channel = 0, int FirstTerm = 0)
{
    // Fitted: a payoff is taken to be as large as it is this many standard deviations from the start.
    private const double LikelyDeviations = 3;

    /// <summary>Variance that x gains after the expiry, unwatched, before it meets the edges.</summary>
    public double Blur { get; init; }

    public double FinalVariance => Variance + Blur;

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
            // A slope that the terms share is the plan's steepness. Only their differences make the payoff swing: each
            // step of the slope, times the amounts on its lighter side.
            ReadOnlySpan<Term> terms = Terms;
            double net = 0, swing = 0, gross = 0, earlier = 0;
            foreach (Term term in terms)
            {
                net += term.Amount;
                gross += Math.Abs(term.Amount);
            }

            for (int k = 1; k < terms.Length; k++)
            {
                earlier += terms[k - 1].Amount;
                swing +=
                    0.5 * (Math.Abs(earlier) + Math.Abs(net - earlier)) * Math.Abs(terms[k].Slope - terms[k - 1].Slope);
            }

            double likely = Math.Abs(net) + LikelyDeviations * swing * Math.Sqrt(FinalVariance);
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

    public Claim Within(double lower, double upper) =>
        this with { Lower = Math.Max(Lower, lower), Upper = Math.Min(Upper, upper) };

    /// <summary>Its value at expiry. With no blur that is the sum of the terms, whatever the edges.</summary>
    public FieldPoint PayoffAt(double x)
    {
        Solution total = default;
        foreach (Term term in Terms)
        {
            total += term.At(x, Variance) * (Blur > 0 ? MassFrom(x, term.Slope, Blur) : new(1, 0)).Untilted(term.Slope);
        }

        return new FieldPoint(total.Value, total.Slope);
    }

    /// <summary>More blur adds value only at a strike: half the density there times the kink.</summary>
    public double ByBlur(Func<double, double> density)
    {
        Claim final = this with { Variance = FinalVariance, Blur = 0 };
        double sum = 0;
        foreach (Side side in Sides.Both)
        {
            sum += double.IsFinite(this[side]) && density(this[side]) is not 0 and var height
                ? 0.5 * side.Inward() * height * final.PayoffAt(this[side]).Slope
                : 0;
        }

        return sum;
    }

    /// <summary>
    /// The value with no walls from <paramref name="x"/> today:
    /// Σ term·[N((upper − x + bv)/√v) − N((lower − x + bv)/√v)].
    /// This is the integral of the initial condition that closes the paper's section 2.2.
    /// </summary>
    public double FreeValue(double x = 0)
    {
        double root = Math.Sqrt(FinalVariance), value = 0;
        foreach (Term term in IsEmpty ? [] : Terms)
        {
            value += Mass(x - term.Slope * FinalVariance, root) * (x == 0 ? term.Amount : term.At(x, 0));
        }

        return value;
    }

    /// <summary>The value with no walls, and its derivatives by the starting point if asked for.</summary>
    public Solution Free(bool derivatives = true)
    {
        var total = new Solution(derivatives ? 0 : FreeValue(), Size.Rounding);
        foreach (Term term in derivatives && !IsEmpty ? Terms : [])
        {
            total += term.Amount * MassFrom(0, term.Slope, FinalVariance).Untilted(term.Slope);
        }

        return total;
    }

    /// <summary>The value of each term from a mass at the start, with no walls.</summary>
    public void ValueTerms(double mass, Span<TermValue> values)
    {
        for (int k = 0; k < values.Length; k++)
        {
            Solution free = mass * Terms[k].Amount * MassFrom(0, Terms[k].Slope, FinalVariance);
            values[k] = new TermValue(free.Value, -FinalVariance * free.Slope);
        }
    }

    private double Mass(double centre, double root) => root > 0
        ? Gaussian.Mass((Lower - centre) / root, (Upper - centre) / root)
        : Lower < centre && centre < Upper ? 1 : 0;

    /// <summary>The chance to end between the edges under a term's own measure, with its derivatives by x.</summary>
    private Solution MassFrom(double x, double slope, double age)
    {
        double root = Math.Sqrt(age), centre = x - slope * age, first = 0, second = 0;
        foreach (Side side in Sides.Both)
        {
            if ((this[side] - centre) / root is var d && double.IsFinite(d))
            {
                double edge = side.Inward() * Gaussian.Density(d) / root;
                first += edge;
                second += edge * d / root;
            }
        }

        return new Solution(Mass(centre, root), 0, first, second);
    }
}
