using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// The claims of one march, by expiry, seen under the measure in which x + Tilt·v has no drift. A steep term has its
/// mass far out in the tail of x, so terms are shared out among measures in which each is mild. At market volatilities
/// one measure serves them all.
/// </summary>
internal sealed class Batch
{
    // Derived: the tilt leaves the terms this share of the steepness allowed, so rounding cannot push one out.
    private const double TiltShare = 0.99;

    private readonly Claim[] _claims;
    private readonly Block _expiries;
    private readonly Block _ends;
    private readonly Block _sizes;
    private int _count;
    private int _expiryCount;

    private Batch(Claim[] storage, int mostClaims, int channels, double tilt, Arena arena)
    {
        _claims = storage;
        _expiries = arena.Take(mostClaims);
        _ends = arena.Take(mostClaims);
        _sizes = arena.Take(2 * channels);
        _sizes.Numbers.Clear();
        Channels = channels;
        Tilt = tilt;
    }

    public double Tilt { get; }

    public int Channels { get; }

    public ReadOnlySpan<Claim> Claims => _claims.AsSpan(0, _count);

    public ReadOnlySpan<double> Expiries => _expiries.Numbers[.._expiryCount];

    /// <summary>The variance at the last expiry.</summary>
    public double Variance => Claims[^1].Variance;

    /// <summary>The size of the largest channel's payoffs.</summary>
    public double Scale { get; private set; } = Rounding.Underflow;

    /// <summary>The largest |slope|·√v among the terms.</summary>
    public double Steepness { get; private set; }

    public int TermCount { get; private set; }

    public int MostTerms { get; private set; }

    /// <summary>Whether no term is left for another measure.</summary>
    public bool IsLast { get; private set; } = true;

    /// <summary>A batch with no claims, for a march that is wanted for its layers.</summary>
    public static Batch Empty(Arena arena) => new([], 0, 0, 0, arena);

    /// <summary>
    /// Moves as many terms as one measure can serve out of the claims into the storage, or returns null if none is
    /// left. The claims come by expiry, and their terms by slope. Either all that it takes have blur, or none.
    /// </summary>
    public static Batch? Take(Span<Claim> claims, int channels, Claim[] storage, Arena arena)
    {
        double least = double.PositiveInfinity, most = double.NegativeInfinity, expiry = 0, variance = 0;
        bool isBlurred = false;
        for (int i = claims.Length - 1; i >= 0 && claims[i].Expiry >= expiry; i--)
        {
            if (!claims[i].IsEmpty && (variance == 0 || claims[i].Blur > 0 == isBlurred))
            {
                least = double.MinNative(least, claims[i].Terms[0].Slope);
                most = double.MaxNative(most, double.MaxNative(least, claims[i].Terms[^1].Slope));
                expiry = claims[i].Expiry;
                variance = claims[i].FinalVariance;
                isBlurred = claims[i].Blur > 0;
            }
        }

        if (least > most)
        {
            return null;
        }

        double tilt =
            least + double.MinNative(0.5 * (most - least), TiltShare * Plan.MostSteepness / Math.Sqrt(variance));
        var batch = new Batch(storage, claims.Length, channels, tilt, arena);
        foreach (ref Claim claim in claims)
        {
            if (!claim.IsEmpty && claim.Blur > 0 == isBlurred)
            {
                batch.TakeFrom(ref claim, least, arena);
            }

            batch.IsLast &= claim.IsEmpty;
        }

        return batch;
    }

    /// <summary>Whether all that a channel pays lies beyond the walls at its expiry, or beyond every path.</summary>
    public bool IsDead(int channel, Walls walls)
    {
        foreach (ref readonly Claim claim in Claims)
        {
            double farthest = Plan.Farthest * Math.Sqrt(claim.FinalVariance) + Rounding.Underflow;
            if (claim.Channel == channel && claim.Within(-farthest, farthest) is { IsEmpty: false } near)
            {
                WallPoint? point =
                    walls.Watch.Includes(claim.Expiry) && claim.Blur == 0 ? walls.At(claim.Expiry, Tilt) : null;
                if (point is not var (_, lower, upper, _) || !near.Within(lower, upper).IsEmpty)
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>The size of one channel's payoffs, and the rounding in its value.</summary>
    public (double Scale, double Rounding) SizeOf(int channel) =>
        (_sizes.Numbers[2 * channel], _sizes.Numbers[2 * channel + 1]);

    public ReadOnlySpan<Claim> Due(Settlement settlement) =>
        _count == 0 ? [] : Claims[(settlement.Index == 0 ? 0 : EndOf(settlement.Index - 1))..EndOf(settlement.Index)];

    /// <summary>The variance of the next expiry, or infinity.</summary>
    public double VarianceAfter(Settlement settlement) =>
        EndOf(settlement.Index) < _count ? _claims[EndOf(settlement.Index)].Variance : double.PositiveInfinity;

    /// <summary>
    /// A claim as a march takes it: at the corridor's variance, cut to what is alive, and with no edge out of reach.
    /// Forward the field is zero beyond the walls already, and a cut there would only make the payoff rough.
    /// </summary>
    public static Claim AsSettled(in Claim claim, Settlement settlement, bool cutsAtWalls, Plan plan)
    {
        WallPoint alive = settlement.Alive;
        if (claim.Blur > 0)
        {
            return claim with { Variance = alive.Variance };
        }

        double lower = double.MaxNative(claim.Lower, alive.Lower), upper = double.MinNative(claim.Upper, alive.Upper);
        if (!cutsAtWalls && settlement.Gate is null && lower < upper)
        {
            lower = claim.Lower > alive.Lower ? lower : double.NegativeInfinity;
            upper = claim.Upper < alive.Upper ? upper : double.PositiveInfinity;
        }

        double reach = plan.Reach * plan.Reach * alive.Variance;
        double Edge(double edge) => edge * edge > reach ? Math.CopySign(double.PositiveInfinity, edge) : edge;
        return lower < upper
            ? claim with { Variance = alive.Variance, Lower = Edge(lower), Upper = Edge(upper) }
            : claim with { Variance = alive.Variance, Upper = claim.Lower };
    }

    private int EndOf(int expiry) => (int)_ends.Numbers[expiry];

    private void TakeFrom(ref Claim claim, double anchor, Arena arena)
    {
        double root = Math.Sqrt(claim.FinalVariance), shift = Tilt * claim.FinalVariance;
        Block storage = arena.Take(claim.Storage.Length);
        int taken = 0;
        foreach (Term term in claim.Terms)
        {
            double steepness = Math.Abs(term.Slope - Tilt) * root;
            if (steepness > Plan.MostSteepness && term.Slope != anchor)
            {
                break;
            }

            storage.As<Term>()[taken++] = term with { Slope = term.Slope - Tilt };
            Steepness = double.MinNative(double.MaxNative(Steepness, steepness), Plan.MostSteepness);
        }

        if (taken > 0)
        {
            storage = storage.Slice(0, 2 * taken);
            Add(claim with { Lower = claim.Lower + shift, Upper = claim.Upper + shift, Storage = storage });
        }

        storage = claim.Storage.Slice(2 * taken, claim.Storage.Length - 2 * taken);
        claim = claim with { Storage = storage, FirstTerm = claim.FirstTerm + taken };
    }

    private void Add(in Claim claim)
    {
        if (_count == 0 || _claims[_count - 1].Expiry != claim.Expiry)
        {
            _expiries.Numbers[_expiryCount++] = claim.Expiry;
        }

        _claims[_count++] = claim;
        _ends.Numbers[_expiryCount - 1] = _count;
        TermCount += claim.Terms.Length;
        MostTerms = Math.Max(MostTerms, claim.Terms.Length);
        (double scale, double rounding) = claim.Size;
        Span<double> sizes = _sizes.Numbers.Slice(2 * claim.Channel, 2);
        Scale = double.MaxNative(Scale, sizes[0] += scale);
        sizes[1] += rounding;
    }
}
