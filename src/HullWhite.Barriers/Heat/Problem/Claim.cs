using System.Runtime.InteropServices;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// A sum of terms, paid at <paramref name="Expiry"/> if no wall was touched and x lies between <paramref name="Lower"/> and <paramref name="Upper"/>.
/// Its value is added to result number <paramref name="Owner"/>.
/// </summary>
internal readonly record struct Claim(double Expiry, double Variance, double Lower, double Upper, ArraySegment<double> Storage, int Owner = 0)
{
    public Span<Term> Terms => TermsOf(Storage);

    public bool IsEmpty => !(Lower < Upper) || Storage.Count == 0;

    /// <summary>The size of the payoff where x is likely to end. Relative errors of the density are turned into errors of value by it.</summary>
    public double Scale
    {
        get
        {
            double net = 0, swing = 0, gross = 0;
            foreach (Term term in Terms)
            {
                net += term.Amount;
                gross += Math.Abs(term.Amount);
                swing += Math.Abs(term.Amount * term.Slope);
            }

            return double.MinNative(gross, Math.Abs(net) + 3 * swing * Math.Sqrt(Variance));
        }
    }

    /// <summary>The error that rounding leaves in the value.</summary>
    public double Rounding
    {
        get
        {
            double gross = 0;
            foreach (Term term in Terms)
            {
                gross += Math.Abs(term.Amount);
            }

            return 2e-15 * gross;
        }
    }

    public static Span<Term> TermsOf(ArraySegment<double> storage) => MemoryMarshal.Cast<double, Term>(storage.AsSpan());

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
    public Claim Part(int term) => this with { Storage = Storage.Slice(2 * term, 2) };

    public Claim Within(double lower, double upper) => this with { Lower = Math.Max(Lower, lower), Upper = Math.Min(Upper, upper) };

    /// <summary>The value with no walls from <paramref name="x"/> today: Σ term·[N((upper − x + bv)/√v) − N((lower − x + bv)/√v)].</summary>
    public double FreeValue(double x = 0)
    {
        double root = Math.Sqrt(Variance), value = 0;
        foreach (Term term in IsEmpty ? [] : Terms)
        {
            double centre = x - term.Slope * Variance;
            double mass = root > 0 ? Gaussian.Mass((Lower - centre) / root, (Upper - centre) / root) : Lower < x && x < Upper ? 1 : 0;
            value += mass * (x == 0 ? term.Amount : term.At(x, 0));
        }

        return value;
    }

    /// <summary>The value with no walls, and its derivatives by the starting point if asked for.</summary>
    public Solution Free(bool derivatives = true)
    {
        double root = Math.Sqrt(Variance), slope = 0, curvature = 0;
        for (int k = 0; derivatives && k < Terms.Length && !IsEmpty; k++)
        {
            Term term = Terms[k];
            double b = term.Slope, value = Part(k).FreeValue(), first = 0, second = 0;
            foreach (Side side in Sides.Both)
            {
                double d = ((side == Side.Lower ? Lower : Upper) + b * Variance) / root;
                if (double.IsFinite(d))
                {
                    double edge = side.Inward() * term.Amount * Gaussian.Density(d) / root;
                    first += edge;
                    second += edge * d / root;
                }
            }

            slope += first - b * value;
            curvature += second - 2 * b * first + b * b * value;
        }

        return new Solution(FreeValue(), Rounding, slope, curvature);
    }
}
