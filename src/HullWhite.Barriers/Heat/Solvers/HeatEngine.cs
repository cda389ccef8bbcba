using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// Values claims between walls: picks the direction and the measure, and tries harder if an attempt falls short.
/// </summary>
internal static class HeatEngine
{
    // Fitted: with one expiry, the forward march is the cheaper from this many claims on.
    private const int ClaimsForForward = 6;

    // Fitted: payoffs seldom need more measures than this, and their estimates are seldom all at the limit.
    private const int Measures = 8;

    /// <summary>
    /// Adds the value of each claim to its channel's result, which starts at zero. The claims come by expiry, and are
    /// used up.
    /// </summary>
    public static void Solve(
        Walls walls, Span<Claim> claims, SolverSettings settings, Arena arena, Span<Solution> results)
    {
        if (claims.IsEmpty)
        {
            return;
        }

        if (walls.Watch.Dates is not null)
        {
            DateEngine.Solve(walls, claims, default, settings, arena, results);
            return;
        }

        bool forward = settings.GoesForward(claims[0].Expiry != claims[^1].Expiry || claims.Length >= ClaimsForForward);
        using var storage = new Rented<Claim>(claims.Length);
        SolverSettings shared = settings;
        while (Batch.Take(claims, results.Length, storage.Array, arena) is { } batch)
        {
            shared = batch.IsLast ? shared : settings with { Tolerance = settings.Tolerance / Measures };
            Span<Solution> solutions = ByScheme(walls, batch, forward, shared, arena);
            for (int channel = 0; channel < results.Length; channel++)
            {
                results[channel] += solutions[channel].Untilted(batch.Tilt);
            }

            if (batch.IsLast)
            {
                return;
            }
        }
    }

    /// <summary>The one value that rules make of some claims, and of a reward on dates.</summary>
    public static Solution Solve(
        Walls walls, Span<Claim> claims, Rules rules, in Rewards rewards, SolverSettings settings, Arena arena)
    {
        Span<Solution> value = [default];
        Timetable timetable = RollEngine.TimetableOf(walls, claims, rules, rewards, settings, arena);
        return RollEngine.TrySolve(timetable, settings, arena, value)
            ? value[0]
            : new Solution(0, double.PositiveInfinity);
    }

    private static Span<Solution> ByScheme(Walls walls, Batch batch, bool forward, SolverSettings settings, Arena arena)
    {
        Span<Solution> solutions = settings.Solver == VolterraSolver.StraightWall
            ? AbelSolution.TrySolve(walls, batch, arena)
            : [];
        solutions = solutions.IsEmpty ? EitherWay(walls, batch, forward, settings, arena) : solutions;
        if (settings.Scheme != QuadratureScheme.Spectral)
        {
            // A fixed grid can miss a feature altogether, so its error is measured against the spectral scheme.
            Span<Solution> exact =
                EitherWay(walls, batch, forward, settings with { Scheme = QuadratureScheme.Spectral }, arena);
            for (int i = 0; i < solutions.Length; i++)
            {
                solutions[i] =
                    solutions[i] with { Error = Math.Abs(solutions[i].Value - exact[i].Value) + exact[i].Error };
            }
        }

        return solutions;
    }

    /// <summary>
    /// What is too sharp for one direction, such as a wall that is infinitely fast at expiry, often suits the other.
    /// </summary>
    private static Span<Solution> EitherWay(
        Walls walls, Batch batch, bool forward, SolverSettings settings, Arena arena)
    {
        Span<Solution> solutions = Attempts(walls, batch, forward, settings, arena);
        bool mayTurn = settings is { Method: PricingMethod.Automatic, Derivatives: false }
            && batch.Channels < ClaimsForForward;
        if (mayTurn && !Meets(solutions, settings))
        {
            KeepBetter(solutions, Attempts(walls, batch, !forward, settings, arena));
        }

        return solutions;
    }

    private static Span<Solution> Attempts(Walls walls, Batch batch, bool forward, SolverSettings settings, Arena arena)
    {
        (double first, double second) = TotalError.Goals(settings);
        Span<Solution> solutions =
            Attempt(walls, batch, forward, new Plan(settings, first, batch.Scale, batch.Steepness, arena));
        if (!Meets(solutions, settings) && second < first)
        {
            KeepBetter(
                solutions,
                Attempt(walls, batch, forward, new Plan(settings, second, batch.Scale, batch.Steepness, arena)));
        }

        return solutions;
    }

    private static Span<Solution> Attempt(Walls walls, Batch batch, bool forward, Plan plan)
    {
        var corridor = new Corridor(walls, batch.Tilt, batch.Expiries, plan);
        Span<Solution> solutions = forward
            ? new ForwardMarch(corridor, batch, plan).Run()
            : new BackwardMarch(corridor, batch, plan).Run();
        for (int channel = 0; channel < solutions.Length; channel++)
        {
            ref Solution solution = ref solutions[channel];
            double error = TotalError.Of(solution.Error, batch.SizeOf(channel), solution.Value, corridor.Errors, plan);
            solution = error > plan.Settings.Tolerance && batch.IsDead(channel, walls)
                ? default
                : solution with { Error = error };
        }

        return solutions;
    }

    /// <summary>A fixed grid is not asked to meet the tolerance.</summary>
    private static bool Meets(ReadOnlySpan<Solution> solutions, SolverSettings settings) =>
        TotalError.Meets(solutions, settings) || settings.Scheme != QuadratureScheme.Spectral;

    private static void KeepBetter(Span<Solution> solutions, ReadOnlySpan<Solution> others)
    {
        for (int i = 0; i < solutions.Length; i++)
        {
            solutions[i] = solutions[i].Error <= others[i].Error || double.IsNaN(others[i].Error)
                ? solutions[i]
                : others[i];
        }
    }
}
