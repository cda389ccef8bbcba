using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// The derivatives of the sum of some claims by all that defines them, from one march each way. A change of the unit of
/// x changes no value, so 2·Σ v·∂/∂v + Σ place·∂/∂place − Σ slope·∂/∂slope is zero. What is left of it, the imbalance,
/// shows how good the derivatives are.
/// </summary>
internal static class TwoPasses
{
    /// <summary>The claims come by expiry, and are used up. Without rules they are all in channel 0.</summary>
    public static PassErrors Differentiate(
        Walls walls,
        Span<Claim> claims,
        Rules? rules,
        in Rewards rewards,
        SolverSettings settings,
        Arena arena,
        Sensitivities sensitivities)
    {
        if (rules is not null || walls.Watch.Dates is not null)
        {
            return ByRolls(walls, claims, rules, rewards, settings, arena, sensitivities);
        }

        return ByMarches(walls, claims, settings, arena, sensitivities) + (rewards.Horizons is [.., var horizon]
            ? new RewardPasses(walls, rewards.Weight, settings, sensitivities).UpTo(horizon, arena)
            : default);
    }

    /// <summary>The same for claims alone, under walls that are watched continuously.</summary>
    public static PassErrors ByMarches(
        Walls walls, Span<Claim> claims, SolverSettings settings, Arena arena, Sensitivities sensitivities)
    {
        using var storage = new Rented<Claim>(claims.Length);
        PassErrors errors = default;
        while (Batch.Take(claims, 1, storage.Array, arena) is { } batch)
        {
            var plan = new Plan(settings, TotalError.Goals(settings).First, batch.Scale, batch.Steepness, arena);
            var corridor = new Corridor(walls, batch.Tilt, batch.Expiries, plan);
            var forward = new SensitivityMarch(corridor, batch, plan, sensitivities) { GateViews = [] };
            Solution value = forward.Run()[0];
            double layers = value.Error, byScale = forward.ByScale;
            if (corridor.AbsorbingStages > 0)
            {
                var backward = new BackwardMarch(corridor, batch, plan) { GateViews = [] };
                layers = Math.Max(layers, backward.Cross());
                byScale = forward.Meet(backward);
            }

            errors += new PassErrors(
                TotalError.Of(layers, batch.SizeOf(0), value.Value, corridor.Errors, plan), Math.Abs(byScale));
        }

        return errors;
    }

    private static PassErrors ByRolls(
        Walls walls,
        Span<Claim> claims,
        Rules? rules,
        in Rewards rewards,
        SolverSettings settings,
        Arena arena,
        Sensitivities sensitivities)
    {
        RollPlan PlanOf(Timetable timetable, Arena own) =>
            RollEngine.PlanOf(timetable, settings, TotalError.Goals(settings).First, own);
        RollPlan whole = PlanOf(RollEngine.TimetableOf(walls, claims, rules, rewards, settings, arena), arena);
        if (RollEngine.IsMild(whole) || rules is not null
            || DateEngine.Split(walls, claims, 1, rewards, settings, arena) is not { } parts)
        {
            return ByRolls(whole, sensitivities);
        }

        PassErrors errors = default;
        foreach (Func<Arena, Timetable> part in parts)
        {
            Arena inner = arena.Inner();
            errors += ByRolls(PlanOf(part(inner), inner), sensitivities);
        }

        return errors;
    }

    private static PassErrors ByRolls(RollPlan roll, Sensitivities sensitivities)
    {
        if (!RollEngine.IsMild(roll))
        {
            return PassErrors.Failed;
        }

        List<FieldPoint> continuations = new(roll.Timetable.Dates.Length);
        List<Passage> passages = [];
        Func<RollField> fields = RollEngine.FieldsFor(roll, passages);
        RollField field = fields();
        double value = new SensitivityRoll(roll, field, continuations, sensitivities).Backward().Value;
        var forward = new SensitivityRoll(roll, fields(), continuations, sensitivities);
        forward.Forward([default]);

        // The way back and the way forth, if they were marched, mirror each other.
        double byScale = forward.ByScale;
        for (int i = 0; i < passages.Count / 2; i++)
        {
            byScale += WallProducts.Add(passages[^(i + 1)], passages[i], tilt: 0, sensitivities);
        }

        return new PassErrors(RollEngine.ErrorOf(roll, field, 0, value), Math.Abs(byScale));
    }
}
