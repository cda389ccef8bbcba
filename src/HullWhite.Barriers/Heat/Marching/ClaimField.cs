using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>The free evolution of claims that share an expiry: the vector form of <see cref="Claim.FreeValue"/>.</summary>
internal sealed class ClaimField(Arena arena) : FreeField(arena)
{
    // Beyond this many standard deviations from an edge, N is 0 or 1 for every term.
    private const double Saturated = 8.3 + Plan.MaxSteepness;
    private ArraySegment<Claim> _claims;
    private ArraySegment<double> _termData = ArraySegment<double>.Empty;
    private int _mostTerms;

    public override int Channels => _claims.Count;

    protected override int ExtraRowCount => _mostTerms;

    /// <summary>The slope for which each extra row holds exp(−bx − ½b²v). Strikes share slopes, so the rows are kept from claim to claim.</summary>
    private Span<double> CachedSlopes => _termData.AsSpan(0, _mostTerms);

    public void Hold(ArraySegment<Claim> claims)
    {
        _claims = claims;
        foreach (Claim claim in claims)
        {
            _mostTerms = Math.Max(_mostTerms, claim.Terms.Length);
        }

        _termData = _termData.Count < 2 * _mostTerms ? Arena.Take(2 * _mostTerms) : _termData;
    }

    public override void MoveTo(double age, int sign, ReadOnlySpan<double> offsets, ReadOnlySpan<double> places)
    {
        base.MoveTo(age, sign, offsets, places);
        CachedSlopes.Fill(double.NaN);
    }

    protected override void Compute(int channel, Span<Vector<double>> values, Span<Vector<double>> slopes)
    {
        Claim claim = _claims[channel];
        values.Clear();
        slopes.Clear();
        if (claim.IsEmpty)
        {
            return;
        }

        CacheExponentials(claim);
        if (double.IsFinite(claim.Lower) && double.IsInfinity(claim.Upper))
        {
            AddHalfLine(claim, claim.Lower, orientation: -1, sign: 1, values, slopes);
            return;
        }

        AddHalfLine(claim, claim.Upper, orientation: 1, sign: 1, values, slopes);
        if (double.IsFinite(claim.Lower))
        {
            AddHalfLine(claim, claim.Lower, orientation: 1, sign: -1, values, slopes);
        }
    }

    private void CacheExponentials(in Claim claim)
    {
        ReadOnlySpan<Vector<double>> places = Places, roots = Roots;
        for (int k = 0; k < claim.Terms.Length; k++)
        {
            double slope = claim.Terms[k].Slope;
            Span<Vector<double>> row = CachedSlopes[k] == slope ? [] : ExtraRows(k, 1);
            CachedSlopes[k] = slope;
            for (int i = 0; i < row.Length; i++)
            {
                Vector<double> variance = Lanes.Fma(-roots[i], roots[i], claim.Variance);
                row[i] = Gaussian.Exp(Lanes.Fma(variance, Vector.Create(0.5 * slope), places[i]) * -slope);
            }
        }
    }

    /// <summary>
    /// Adds the terms on the half-line below the edge (above it, for orientation −1). With z = (edge − x)/√age and d = z + b√age,
    /// term(x)·n(d) = term(edge)·n(z), so all terms share one exponential, and each needs only Mills' ratio at |d|.
    /// </summary>
    private void AddHalfLine(in Claim claim, double edge, int orientation, int sign, Span<Vector<double>> values, Span<Vector<double>> slopes)
    {
        ReadOnlySpan<Term> terms = claim.Terms;
        Span<double> atEdge = _termData.AsSpan(_mostTerms, terms.Length);
        ReadOnlySpan<Vector<double>> places = Places, roots = Roots, inverses = InverseRoots, exponentials = ExtraRows(0, terms.Length);
        bool hasEdgeValues = false;
        for (int i = 0; i < values.Length; i++)
        {
            Vector<double> z = (Vector.Create(edge) - places[i]) * inverses[i] * orientation, value = values[i], slope = slopes[i];
            if (Vector.LessThanAny(Vector.Abs(z), Vector.Create(Saturated)))
            {
                for (int k = 0; k < terms.Length && !hasEdgeValues; k++)
                {
                    atEdge[k] = sign * terms[k].At(edge, claim.Variance);
                }

                hasEdgeValues = true;
                Vector<double> density = Gaussian.Density(z), root = roots[i] * orientation, inverse = inverses[i] * orientation;
                for (int k = 0; k < terms.Length; k++)
                {
                    Vector<double> d = Lanes.Fma(root, Vector.Create(terms[k].Slope), z), peak = density * atEdge[k];
                    Vector<double> tail = peak * Gaussian.MillsRatio(Vector.Abs(d)), whole = exponentials[k * values.Length + i] * (sign * terms[k].Amount);
                    Vector<double> part = Vector.ConditionalSelect(Vector.GreaterThan(d, Vector<double>.Zero), whole - tail, tail);
                    value += part;
                    slope -= Lanes.Fma(part, Vector.Create(terms[k].Slope), peak * inverse);
                }
            }
            else
            {
                Vector<long> inside = Vector.GreaterThan(z, Vector<double>.Zero);
                for (int k = 0; k < terms.Length; k++)
                {
                    Vector<double> part = Vector.ConditionalSelect(inside, exponentials[k * values.Length + i] * (sign * terms[k].Amount), Vector<double>.Zero);
                    value += part;
                    slope -= part * terms[k].Slope;
                }
            }

            (values[i], slopes[i]) = (value, slope);
        }
    }
}
