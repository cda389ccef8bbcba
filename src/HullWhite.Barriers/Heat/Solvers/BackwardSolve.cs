using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>The generalized integral transform: u = free − ∫ flux·n, for claims with one expiry as the right-hand sides of one march.</summary>
internal static class BackwardSolve
{
    /// <summary>Writes one solution for each claim. The claims are cut to the walls in place.</summary>
    public static void Run(Corridor corridor, ArraySegment<Claim> claims, Plan plan, Span<Solution> solutions, List<Layer>? layers = null)
    {
        int last = corridor.Stages.Count - 1;
        double variance = claims[0].Variance;
        if (corridor.Stages is [.., Gate final] && final.Holds(variance * (1 - Gate.Stillness)))
        {
            (variance, last) = (final.Variance, last - 1);
            final.Cut(claims);
        }

        bool isDead = corridor.DeadFrom <= claims[0].Expiry;
        if (isDead || variance == 0)
        {
            for (int i = 0; i < claims.Count; i++)
            {
                solutions[i] = isDead ? default : claims[i].Free();
            }

            return;
        }

        var free = new ClaimField(plan.Arena);
        free.Hold(claims);
        var edges = new Edges(2 * claims.Count, plan);
        var march = new March(corridor, free, -1, -variance, NoteEdges(claims, variance, edges), edges, variance, plan);
        for (int i = last; i >= 0; i--)
        {
            if (corridor.Stages[i] is Segment segment)
            {
                for (march.Enter(segment); march.Advance();)
                {
                    layers?.AddRange(march.Latest);
                }
            }
            else
            {
                march.Cross((Gate)corridor.Stages[i]);
            }
        }

        ReadOff(march, free, claims, variance, plan.Settings.Derivatives, solutions);
    }

    /// <summary>Records where the payoffs are rough, and returns the range outside which they are all zero.</summary>
    private static (double Lower, double Upper) NoteEdges(ReadOnlySpan<Claim> claims, double variance, Edges edges)
    {
        (double lower, double upper) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (ref readonly Claim claim in claims)
        {
            if (!claim.IsEmpty)
            {
                (lower, upper) = (Math.Min(lower, claim.Lower), Math.Max(upper, claim.Upper));
                edges.Add(-variance, claim, claim.Lower);
                edges.Add(-variance, claim, claim.Upper);
            }
        }

        edges.Keep();
        return (lower, upper);
    }

    /// <summary>The field at the start, with its derivatives taken under the integral.</summary>
    private static void ReadOff(March march, ClaimField free, ReadOnlySpan<Claim> claims, double variance, bool derivatives, Span<Solution> solutions)
    {
        Span<double> origin = stackalloc double[Lanes.Width];
        PointSources sources = march.Field.History.Gather(new Targets(0, origin[..1], origin[..1]));
        Span<double> row = march.Field.RowFor(sources);
        free.MoveTo(variance, 1, origin, origin);
        HeatKernel.Row(sources.Clocks, sources.Places, 0, 0, alpha: 1, beta: 0, row);
        for (int i = 0; i < claims.Length; i++)
        {
            free.Evaluate(i, out ReadOnlySpan<double> values, out _);
            solutions[i] = (derivatives ? claims[i].Free() : default) with { Value = values[0] - Lanes.Dot(row, sources.Weights(i)), Error = march.Budget.ErrorOf(i) };
        }

        if (derivatives)
        {
            HeatKernel.Row(sources.Clocks, sources.Places, 0, 0, alpha: 0, beta: 1, row);
            for (int i = 0; i < claims.Length; i++)
            {
                solutions[i] -= new Solution(0, 0, Slope: Lanes.Dot(row, sources.Weights(i)));
            }

            HeatKernel.CurvatureRow(sources.Clocks, sources.Places, 0, row);
            for (int i = 0; i < claims.Length; i++)
            {
                solutions[i] -= new Solution(0, 0, Curvature: Lanes.Dot(row, sources.Weights(i)));
            }
        }
    }
}
