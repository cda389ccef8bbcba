using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// Many strikes of one expiry at a fixed cost each. Their terms differ only in amount, so with C(e) = ∫ term·density up to e, a claim is
/// Σ amount·(C(upper) − C(lower)). C is integrated against the history only at the lowest edge and at infinity; between the edges
/// the density is sampled once, and its series are integrated exactly.
/// </summary>
internal readonly ref struct StrikeTable
{
    private const int LeastClaims = 24;
    private const int Length = Chebyshev.MaxPoints + 1;
    private readonly ReadOnlySpan<Claim> _claims;
    private readonly Arena _arena;
    private readonly List<Layer> _sheets = [];
    private readonly double _low;
    private readonly double _high;

    public StrikeTable(ReadOnlySpan<Claim> claims, double clock, double until, March march, Plan plan)
    {
        _claims = claims;
        _arena = plan.Arena;
        (double least, double most, double root) = (double.PositiveInfinity, double.NegativeInfinity, Math.Sqrt(clock));
        foreach (ref readonly Claim claim in claims)
        {
            foreach (double edge in (ReadOnlySpan<double>)[claim.Lower, claim.Upper])
            {
                (least, most) = double.IsFinite(edge) ? (double.MinNative(least, edge), double.MaxNative(most, edge)) : (least, most);
            }
        }

        // The density is zero beyond the walls, and has a kink on them.
        (double lower, double upper) = (-plan.Reach * root, plan.Reach * root);
        foreach (Layer layer in march.Latest)
        {
            if (layer is WallLayer wall && wall.Until(until) is var part && part.EndClock == clock)
            {
                (lower, upper) = wall.Side == Side.Lower ? (Math.Max(lower, part.EndPlace), upper) : (lower, Math.Min(upper, part.EndPlace));
            }
        }

        _low = Math.Max(Math.Min(least, upper), lower);
        _high = Math.Max(Math.Min(most, upper), _low);
        if (_high > _low)
        {
            march.Sampler.Cover(Side.Lower, clock, until, _low, _high, 5 * root, _sheets);
        }

        Claim first = claims[0];
        Anchors = new Claim[2 * first.Terms.Length];
        AnchorValues = _arena.Take(Anchors.Length);
        for (int k = 0; k < first.Terms.Length; k++)
        {
            Anchors[2 * k + 1] = Claim.Single(first.Expiry, first.Variance, first.Terms[k] with { Amount = 1 }, _arena);
            Anchors[2 * k] = Anchors[2 * k + 1] with { Upper = _low };
        }
    }

    /// <summary>For each term, its unit claims up to the lowest edge and up to infinity.</summary>
    public Claim[] Anchors { get; }

    /// <summary>To be filled before <see cref="Read"/>.</summary>
    public Span<double> AnchorValues { get; }

    public static bool Suits(ReadOnlySpan<Claim> claims)
    {
        ReadOnlySpan<Term> first = claims[0].Terms;
        for (int i = 1; i < claims.Length && claims.Length >= LeastClaims; i++)
        {
            ReadOnlySpan<Term> terms = claims[i].Terms;
            for (int k = 0; k < Math.Max(terms.Length, first.Length); k++)
            {
                if (terms.Length != first.Length || terms[k].Slope != first[k].Slope)
                {
                    return false;
                }
            }
        }

        return claims.Length >= LeastClaims;
    }

    public void Read(Span<double> values)
    {
        Span<double> table = _arena.Take(_sheets.Count * Length);
        values.Clear();
        for (int k = 0; k < Anchors.Length / 2; k++)
        {
            Tabulate(Anchors[2 * k], AnchorValues[2 * k], table);
            for (int i = 0; i < values.Length; i++)
            {
                ref readonly Claim claim = ref _claims[i];
                values[i] += claim.IsEmpty ? 0 : claim.Terms[k].Amount * (Cumulative(claim.Upper, k, table) - Cumulative(claim.Lower, k, table));
            }
        }
    }

    /// <summary>The series of C on each sheet, going on from its value at the lowest edge.</summary>
    private void Tabulate(in Claim unit, double start, Span<double> table)
    {
        Span<double> product = stackalloc double[Chebyshev.MaxPoints];
        for (int s = 0; s < _sheets.Count; s++)
        {
            Layer sheet = _sheets[s];
            for (int j = 0; j < product.Length; j++)
            {
                double z = Chebyshev.Fine.Nodes[j];
                product[j] = Chebyshev.Evaluate(sheet.Series(0), z) * unit.Terms[0].At(double.Lerp(sheet.StartPlace, sheet.EndPlace, z), unit.Variance);
            }

            Chebyshev.Fine.Fit(product, product);
            Chebyshev.Integrate(product, start, table.Slice(s * Length, Length));
            start = Chebyshev.Evaluate(table.Slice(s * Length, Length), 1);
        }
    }

    private double Cumulative(double edge, int term, ReadOnlySpan<double> table)
    {
        if (double.IsInfinity(edge) || _sheets.Count == 0)
        {
            return edge == double.NegativeInfinity ? 0 : AnchorValues[2 * term + (double.IsInfinity(edge) ? 1 : 0)];
        }

        edge = Math.Clamp(edge, _low, _high);
        int s = 0;
        while (_sheets[s].EndPlace < edge)
        {
            s++;
        }

        return Chebyshev.Evaluate(table.Slice(s * Length, Length), (edge - _sheets[s].StartPlace) / (_sheets[s].EndPlace - _sheets[s].StartPlace));
    }
}
