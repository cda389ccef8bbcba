using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// The free evolution of claims that share an expiry: the vector form of <see cref="Claim.FreeValue"/>. It works in short passes
/// over the points, which the processor overlaps far better than one long one.
/// </summary>
internal sealed class ClaimField(Arena arena) : FreeField(arena)
{
    // Beyond this many standard deviations from an edge, N is 0 or 1 for every term.
    private const double Saturated = 8.3 + Plan.MaxSteepness;
    private const int ScratchRows = 2;
    private ArraySegment<Claim> _claims;
    private int _mostTerms;

    // The slope for which each further row holds exp(−bx − ½b²v). Strikes share slopes, so the rows are kept from claim to claim.
    private ArraySegment<double> _cachedSlopes = ArraySegment<double>.Empty;

    public override int Channels => _claims.Count;

    protected override int ExtraRowCount => ScratchRows + _mostTerms;

    public void Hold(ArraySegment<Claim> claims)
    {
        _claims = claims;
        foreach (ref readonly Claim claim in claims.AsSpan())
        {
            _mostTerms = Math.Max(_mostTerms, claim.Storage.Count / 2);
        }

        _cachedSlopes = _cachedSlopes.Count < _mostTerms ? Arena.Take(_mostTerms) : _cachedSlopes;
    }

    public override void MoveTo(double age, int sign, ReadOnlySpan<double> offsets, ReadOnlySpan<double> places)
    {
        base.MoveTo(age, sign, offsets, places);
        _cachedSlopes.AsSpan().Fill(double.NaN);
    }

    protected override void Compute(int channel, Span<Vector<double>> values, Span<Vector<double>> slopes)
    {
        ref readonly Claim claim = ref _claims.AsSpan()[channel];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = slopes[i] = default;
        }

        if (claim.IsEmpty)
        {
            return;
        }

        ReadOnlySpan<Term> terms = claim.Terms;
        Span<double> cached = _cachedSlopes;
        for (int k = 0; k < terms.Length; k++)
        {
            if (cached[k] != terms[k].Slope)
            {
                FillExponentials(cached[k] = terms[k].Slope, claim.Variance, ExtraRows(ScratchRows + k, 1));
            }
        }

        bool isAboveEdge = double.IsFinite(claim.Lower) && double.IsInfinity(claim.Upper);
        AddHalfLine(terms, claim.Variance, isAboveEdge ? claim.Lower : claim.Upper, isAboveEdge ? -1 : 1, sign: 1, values, slopes);
        if (double.IsFinite(claim.Lower) && !isAboveEdge)
        {
            AddHalfLine(terms, claim.Variance, claim.Lower, orientation: 1, sign: -1, values, slopes);
        }
    }

    private void FillExponentials(double slope, double finalVariance, Span<Vector<double>> row)
    {
        ReadOnlySpan<Vector<double>> places = Places, roots = Roots;
        for (int i = 0; i < row.Length; i++)
        {
            Vector<double> variance = Lanes.Fma(-roots[i], roots[i], finalVariance);
            row[i] = Gaussian.Exp(Lanes.Fma(variance, Vector.Create(0.5 * slope), places[i]) * -slope);
        }
    }

    /// <summary>
    /// Adds the terms on the half-line below the edge (above it, for orientation −1). With z = (edge − x)/√age and d = z + b√age,
    /// term(x)·n(d) = term(edge)·n(z), so all terms share one exponential, and each needs only Mills' ratio at |d|.
    /// </summary>
    private void AddHalfLine(ReadOnlySpan<Term> terms, double variance, double edge, int orientation, int sign, Span<Vector<double>> values, Span<Vector<double>> slopes)
    {
        int length = values.Length;
        Span<Vector<double>> rows = ExtraRows(0, ScratchRows + terms.Length), distances = rows[..length], densities = rows.Slice(length, length);
        ReadOnlySpan<Vector<double>> places = Places[..length], roots = Roots[..length], inverses = InverseRoots[..length];
        bool isFelt = false;
        for (int i = 0; i < length; i++)
        {
            Vector<double> z = distances[i] = (Vector.Create(edge) - places[i]) * inverses[i] * orientation;
            bool isNear = Vector.LessThanAny(Vector.Abs(z), Vector.Create(Saturated));
            densities[i] = isNear ? Gaussian.Density(z) : default;
            isFelt |= isNear;
        }

        for (int k = 0; k < terms.Length; k++)
        {
            ReadOnlySpan<Vector<double>> exponentials = rows.Slice((ScratchRows + k) * length, length);
            Vector<double> b = Vector.Create(terms[k].Slope), shift = b * orientation, amount = Vector.Create(sign * terms[k].Amount);
            double atEdge = isFelt ? sign * terms[k].At(edge, variance) : 0;
            for (int i = 0; i < length; i++)
            {
                Vector<double> d = Lanes.Fma(roots[i], shift, distances[i]), inside = Vector.GreaterThan<double>(d, default), part = inside & (exponentials[i] * amount);
                if (densities[i].ToScalar() != 0)
                {
                    Vector<double> tail = densities[i] * atEdge * Gaussian.MillsRatio(Vector.Abs(d));
                    part += Vector.ConditionalSelect(inside, -tail, tail);
                    slopes[i] = Lanes.Fma(densities[i] * inverses[i], Vector.Create(-orientation * atEdge), slopes[i]);
                }

                values[i] += part;
                slopes[i] = Lanes.Fma(part, -b, slopes[i]);
            }
        }
    }
}
