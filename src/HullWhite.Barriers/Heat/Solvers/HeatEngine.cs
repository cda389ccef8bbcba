using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>Values claims between walls: picks the direction and the measure, and tries harder if the first attempt misses the tolerance.</summary>
internal static class HeatEngine
{
    /// <summary>Adds the value of each claim to its owner's result. The claims come by expiry, and are used up.</summary>
    public static void Solve(Walls walls, Span<Claim> claims, SolverSettings settings, Arena arena, Span<Solution> results)
    {
        int expiries = 0;
        for (Span<Claim> rest = claims; !rest.IsEmpty; expiries++)
        {
            Span<Claim> run = rest[..Claim.RunLength(rest)];
            DropDead(walls, run);
            rest = rest[run.Length..];
        }

        bool forward = !settings.Derivatives && settings.Method switch
        {
            PricingMethod.Automatic => IsForwardCheaper(expiries, claims.Length),
            var method => method == PricingMethod.HeatPotentials,
        };
        using var parts = new Rented<Claim>(claims.Length);
        while (!claims.IsEmpty)
        {
            Span<Claim> batch = forward ? claims : claims[..Claim.RunLength(claims)];
            SolverSettings shared = settings;
            while (Frame.Take(batch, parts.Array, arena) is { } frame)
            {
                shared = frame.IsLast ? shared : settings with { Tolerance = settings.Tolerance / 8 };
                Add(walls, frame, forward, shared, arena, results);
            }

            claims = claims[batch.Length..];
        }
    }

    /// <summary>Measured costs, in units of one backward march with one claim.</summary>
    private static bool IsForwardCheaper(int expiries, int claims) => 4 + 0.2 * expiries + 0.02 * claims < 0.9 * expiries + 0.06 * claims;

    /// <summary>Empties the claims that pay only beyond the walls, which are worth exactly nothing.</summary>
    private static void DropDead(Walls walls, Span<Claim> claims)
    {
        if (walls.Watch.Includes(claims[0].Expiry))
        {
            WallPoint point = walls.At(claims[0].Expiry);
            foreach (ref Claim claim in claims)
            {
                if (!(point.Lower < claim.Upper && claim.Lower < point.Upper && point.Lower < point.Upper))
                {
                    claim = claim with { Upper = claim.Lower };
                }
            }
        }
    }

    private static void Add(Walls walls, Frame frame, bool forward, SolverSettings settings, Arena arena, Span<Solution> results)
    {
        int count = frame.Claims.Count;
        if (count == 0)
        {
            return;
        }

        Span<Solution> solutions = Solution.Take(count, arena);
        if (settings.Solver != VolterraSolver.StraightWall || !AbelSolution.TrySolve(walls, frame, solutions))
        {
            RunEitherWay(walls, frame, forward, settings, arena, solutions);
        }

        if (settings.Scheme != QuadratureScheme.Spectral)
        {
            // A fixed grid can miss a feature altogether, so its error is measured against the spectral scheme, not against itself.
            Span<Solution> exact = Solution.Take(count, arena);
            Run(walls, frame, forward, settings with { Scheme = QuadratureScheme.Spectral }, arena, exact);
            for (int i = 0; i < count; i++)
            {
                solutions[i] = solutions[i] with { Error = Math.Abs(solutions[i].Value - exact[i].Value) + exact[i].Error };
            }
        }

        for (int i = 0; i < count; i++)
        {
            results[frame.Claims[i].Owner] += solutions[i].Untilted(frame.Tilt);
        }
    }

    /// <summary>What is too sharp for one direction, such as a wall that moves infinitely fast at expiry, is often easy for the other.</summary>
    private static void RunEitherWay(Walls walls, Frame frame, bool forward, SolverSettings settings, Arena arena, Span<Solution> solutions)
    {
        bool mayTurn = settings is { Method: PricingMethod.Automatic, Derivatives: false } && frame.Claims[0].Expiry == frame.Claims[^1].Expiry;
        if (!Run(walls, frame, forward, settings, arena, solutions) && mayTurn)
        {
            Span<Solution> others = Solution.Take(solutions.Length, arena);
            Run(walls, frame, !forward, settings, arena, others);
            for (int i = 0; i < solutions.Length; i++)
            {
                solutions[i] = solutions[i].Error <= others[i].Error ? solutions[i] : others[i];
            }
        }
    }

    /// <summary>Returns whether the tolerance was met, or was not asked for.</summary>
    private static bool Run(Walls walls, Frame frame, bool forward, SolverSettings settings, Arena arena, Span<Solution> solutions)
    {
        bool isFine = Plan.StartsFine(walls, frame.Claims[^1].Variance, settings);
        for (Plan? plan = new(settings, frame.Scale, frame.Steepness, isFine, arena); plan is not null; plan = plan.Finer())
        {
            var corridor = new Corridor(walls, frame.Tilt, frame.Claims[^1].Expiry, plan);
            if (forward)
            {
                ForwardSolve.Run(corridor, frame.Claims, plan, solutions);
            }
            else
            {
                BackwardSolve.Run(corridor, frame.Claims, plan, solutions);
            }

            double worst = 0;
            for (int i = 0; i < solutions.Length; i++)
            {
                ref readonly Claim claim = ref frame.Claims.AsSpan()[i];
                solutions[i] += new Solution(0, plan.BaseError * claim.Scale + corridor.Errors.For(claim.Scale, solutions[i].Value, claim.Variance) + claim.Rounding);
                worst = Math.Max(worst, solutions[i].Error);
            }

            if (plan.Accepts(worst))
            {
                return true;
            }
        }

        return false;
    }
}
