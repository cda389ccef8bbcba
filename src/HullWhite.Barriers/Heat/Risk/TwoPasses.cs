using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// The derivatives of the sum of some claims by all that defines them, from one march each way. A change of the unit of
/// x changes no value, so 2·Σ v·∂/∂v + Σ place·∂/∂place − Σ slope·∂/∂slope is zero. What is left of it, the imbalance,
/// shows how good the derivatives are.
/// </summary>
internal static class TwoPasses
{
    /// <summary>
    /// The claims come by expiry, and are used up. Without rules they are all in channel 0. The error is that of the
    /// value.
    /// </summary>
    public static (double Error, double Imbalance) Differentiate(
        Walls walls,
        Span<Claim> claims,
        Rules? rules,
        in Rewards rewards,
        SolverSettings settings,
        Arena arena,
        Sensitivities sensitivities)
    {
        if (rules is not null && walls.Watch.Dates is null)
        {
            return (double.PositiveInfinity, 0);
        }

        if (walls.Watch.Dates is not null)
        {
            var timetable = new Timetable(walls, claims, 1, rules, rewards, arena, settings.Cancellation);
            RollPlan roll = RollEngine.PlanOf(timetable, settings, TotalError.Goals(settings).First, arena);
            if (RollEngine.FieldsFor(roll) is { } fields)
            {
                return ByRolls(roll, fields, sensitivities);
            }

            if (RollEngine.SuitsSheets(roll))
            {
                return ByRolls(roll, () => new SheetField(roll, walls), sensitivities);
            }
        }

        (double error, double imbalance) = rules is not null
            ? (double.PositiveInfinity, 0)
            : ByMarches(walls, claims, settings, arena, sensitivities);
        (double Error, double Imbalance) reward = rewards.Horizons is [.., var horizon]
            ? OfReward(walls, rewards.Weight, Math.Min(horizon, walls.Watch.To), settings, arena, sensitivities)
            : default;
        return (error + reward.Error, imbalance + reward.Imbalance);
    }

    /// <summary>
    /// The reward less itself now is zero on the walls, like a claim. The error is infinite if the reward needs several
    /// measures, or if the variance stands still for a while, where the time of a touch depends on its place.
    /// </summary>
    private static (double Error, double Imbalance) OfReward(
        Walls walls, double weight, double horizon, SolverSettings settings, Arena arena, Sensitivities sensitivities)
    {
        if (walls.Watch.Dates is not null || TouchReward.Spells(walls, horizon) is not [var spell])
        {
            return (double.PositiveInfinity, 0);
        }

        Term last = walls.Reward(horizon);
        Claim claim =
            Claim.Single(horizon, walls.VarianceAt(horizon), last with { Amount = -weight * last.Amount }, arena);
        Batch batch = Batch.Take([claim with { FirstTerm = Piece.Reward }], 1, new Claim[1], arena)!;
        double scale = Math.Abs(weight) * Math.Max(1, last.Amount);
        var plan = new Plan(settings, TotalError.Goals(settings).First, scale, spell.Steepness, arena);
        var corridor = new Corridor(walls, batch.Tilt, batch.Expiries, plan);
        if (corridor.Stages.OfType<Gate>().Any(gate => gate.End - gate.Start > Rounding.SameTime || gate.Variance == 0))
        {
            return (double.PositiveInfinity, 0);
        }

        var reward = new TiltedReward(walls, weight, batch.Tilt, corridor, arena);
        var forward = new SensitivityMarch(corridor, batch, plan, sensitivities) { GateViews = [] };
        var backward = new RewardMarch(reward, corridor, plan) { GateViews = [] };
        forward.Run(pastSettlements: true);
        double layers = Math.Max(backward.Cross(), forward.State.Budget.ErrorOf(0));
        double byScale = reward.Report(forward, sensitivities) + Meet(forward, backward, batch.Tilt, sensitivities);
        double error = TotalError.Of(layers, (scale, Rounding.Chain * scale), scale, corridor.Errors, plan);
        return (error, Math.Abs(byScale));
    }

    private static (double Error, double Imbalance) ByRolls(
        RollPlan roll, Func<RollField> fields, Sensitivities sensitivities)
    {
        List<FieldPoint> continuations = new(roll.Timetable.Dates.Length);
        RollField field = fields();
        double value = new SensitivityRoll(roll, field, continuations, sensitivities).Backward().Value;
        var forward = new SensitivityRoll(roll, fields(), continuations, sensitivities);
        forward.Forward([default]);
        return (RollEngine.ErrorOf(roll, field, 0, value), Math.Abs(forward.ByScale));
    }

    private static (double Error, double Imbalance) ByMarches(
        Walls walls, Span<Claim> claims, SolverSettings settings, Arena arena, Sensitivities sensitivities)
    {
        using var storage = new Rented<Claim>(claims.Length);
        double error = 0, imbalance = 0;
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
                byScale = Meet(forward, backward, batch.Tilt, sensitivities);
            }

            error += TotalError.Of(layers, batch.SizeOf(0), value.Value, corridor.Errors, plan);
            imbalance += Math.Abs(byScale);
        }

        return (error, imbalance);
    }

    /// <summary>Reports what needs both marches, and returns the imbalance of all that they have reported.</summary>
    private static double Meet(SensitivityMarch forward, March backward, double tilt, Sensitivities sensitivities)
    {
        // They saw the same gates, in opposite orders.
        List<GateView> densities = forward.GateViews ?? [], values = backward.GateViews ?? [];
        for (int i = 0; i < values.Count; i++)
        {
            (Gate gate, FieldPoint lower, FieldPoint upper) = densities[i];
            foreach (Side side in Sides.Both)
            {
                if (double.IsFinite(gate[side]))
                {
                    FieldPoint value = side == Side.Lower ? values[^(i + 1)].Lower : values[^(i + 1)].Upper;
                    forward.AddCut(gate, new Boundary(side, gate[side], side == Side.Lower ? lower : upper, value));
                }
            }
        }

        return WallProducts.Add(forward, backward, tilt, sensitivities) + forward.ByScale;
    }
}
