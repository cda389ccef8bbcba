using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// Claims seen under the measure in which x + Tilt·v has no drift. A steep term has its mass far out in the tail of x, so terms
/// are shared out among measures in which each is mild. At market volatilities one measure serves them all.
/// </summary>
internal readonly record struct Frame(double Tilt, ArraySegment<Claim> Claims, double Scale, double Steepness, bool IsLast)
{
    // No mass lies this many standard deviations out, so an edge there is no edge.
    private const double Beyond = 12;

    /// <summary>
    /// Moves as many terms as one measure can serve out of <paramref name="claims"/>, which come by expiry, into <paramref name="parts"/>.
    /// Returns null when none is left.
    /// </summary>
    public static Frame? Take(Span<Claim> claims, Claim[] parts, Arena arena)
    {
        (double least, double most, double expiry, double root) = (double.PositiveInfinity, double.NegativeInfinity, 0, 0);
        for (int i = claims.Length - 1; i >= 0 && claims[i].Expiry >= expiry; i--)
        {
            foreach (Term term in claims[i].IsEmpty ? [] : claims[i].Terms)
            {
                (least, most, expiry, root) = (double.MinNative(least, term.Slope), double.MaxNative(most, term.Slope), claims[i].Expiry, Math.Sqrt(claims[i].Variance));
            }
        }

        if (least > most)
        {
            return null;
        }

        double tilt = least + double.MinNative(0.5 * (most - least), 0.99 * Plan.MaxSteepness / root), scale = 1e-100, steepness = 0;
        (int count, bool isLast) = (0, true);
        foreach (ref Claim claim in claims)
        {
            if (!claim.IsEmpty && Split(ref claim, tilt, least, arena, ref steepness) is { IsEmpty: false } part)
            {
                parts[count++] = part;
                scale = double.MaxNative(scale, part.Scale);
            }

            isLast &= claim.IsEmpty;
        }

        return new Frame(tilt, new ArraySegment<Claim>(parts, 0, count), scale, double.MinNative(steepness, Plan.MaxSteepness), isLast);
    }

    private static Claim Split(ref Claim claim, double tilt, double anchor, Arena arena, ref double steepness)
    {
        double root = Math.Sqrt(claim.Variance), shift = tilt * claim.Variance;
        ArraySegment<double> storage = arena.Take(2 * claim.Storage.Count);
        Span<Term> terms = claim.Terms, sorted = Claim.TermsOf(storage);
        (int taken, int left) = (0, 0);
        foreach (Term term in terms)
        {
            double steep = Math.Abs(term.Slope - tilt) * root;
            if (steep > Plan.MaxSteepness && term.Slope != anchor)
            {
                sorted[terms.Length + left++] = term;
                continue;
            }

            sorted[taken++] = term with { Slope = term.Slope - tilt };
            steepness = double.MaxNative(steepness, steep);
        }

        double Edge(double edge) => Math.Abs(edge + shift) > Beyond * root ? Math.CopySign(double.PositiveInfinity, edge + shift) : edge + shift;
        Claim part = claim with { Lower = Edge(claim.Lower), Upper = Edge(claim.Upper), Storage = storage[..(2 * taken)] };
        claim = claim with { Storage = storage.Slice(2 * terms.Length, 2 * left) };
        return part;
    }
}
