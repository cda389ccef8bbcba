using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// The derivatives of a reward that is paid at the touch of walls that are watched continuously. Each spell takes one
/// march each way, and so does each side of a stretch without variance, and those stretches together.
/// </summary>
internal sealed class RewardPasses(Walls walls, double weight, SolverSettings settings, Sensitivities sensitivities)
{
    // A choice: a part of a spell must be mild too, though the spell's steepness is only sampled.
    private const double SpellSteepness = 0.8 * Plan.MostSteepness;

    private long _work;

    public PassErrors UpTo(double horizon, Arena arena)
    {
        if (Spell.Cover(walls, horizon, SpellSteepness) is not { } spells)
        {
            return PassErrors.Failed;
        }

        PassErrors errors = default;
        foreach (Spell spell in spells)
        {
            errors += _work > 2 * TouchReward.MostWork ? PassErrors.Failed : Over(spell, arena.Inner());
        }

        return errors;
    }

    /// <summary>The gates on which time passes during a spell, once x is uncertain.</summary>
    private static List<Gate> StillsOf(Corridor corridor, Spell spell) =>
    [
        .. corridor.Stages.OfType<Gate>()
            .Where(gate => gate.End - gate.Start > Rounding.SameTime && gate.End > spell.From && gate.Variance > 0),
    ];

    private Plan PlanOf(Spell spell, Arena arena)
    {
        double scale = Math.Abs(weight) * Math.Max(walls.Reward(spell.From).Amount, walls.Reward(spell.To).Amount);
        return new Plan(settings, TotalError.Goals(settings).First, scale, spell.Steepness, arena);
    }

    private PassErrors Over(Spell spell, Arena arena)
    {
        Plan plan = PlanOf(spell, arena);
        Corridor corridor = spell.CorridorOf(walls, plan);
        if (corridor.CertainTouch is { } certain)
        {
            if (certain.TouchTime(0) > spell.From || spell.From == 0)
            {
                ReportCertainTouch(certain);
            }

            return default;
        }

        if (StillsOf(corridor, spell) is not [_, ..] stills)
        {
            return WhileDiffusing(spell, corridor, plan);
        }

        var density = new ForwardMarch(corridor, Batch.Empty(arena), plan);
        density.Run(pastSettlements: true);
        ILookup<Gate?, SheetLayer> sheets =
            density.State.Field.History.Layers.ToArray().OfType<SheetLayer>().ToLookup(sheet => sheet.Gate);
        var still = new StillReward(walls, weight, plan, sensitivities);
        PassErrors errors = default;
        double from = spell.From;
        foreach (Gate gate in stills)
        {
            errors += Between(from, gate.Start, spell, arena.Inner());
            still.Add(gate, Math.Max(from, gate.Start), spell.Tilt, sheets[gate]);
            from = gate.End;
        }

        return errors + Between(from, spell.To, spell, arena.Inner())
            + TwoPasses.ByMarches(walls, still.Claims, settings, arena, sensitivities);
    }

    private PassErrors Between(double from, double to, Spell whole, Arena arena)
    {
        var spell = new Spell(from, to, walls.Reward(to).Slope, whole.Steepness);
        Plan plan = PlanOf(spell, arena);
        return from < to ? WhileDiffusing(spell, spell.CorridorOf(walls, plan), plan) : default;
    }

    /// <summary>
    /// The value less the reward now is zero on the walls, like a claim. The claims here stand for its jumps at the
    /// spell's two ends.
    /// </summary>
    private PassErrors WhileDiffusing(Spell spell, Corridor corridor, Plan plan)
    {
        _work += corridor.Stages.Count;
        if (spell.From > 0 && !corridor.Stages.Exists(stage => stage is Settlement))
        {
            return new PassErrors(TotalError.Of(0, (plan.Scale, 0), atStake: 0, corridor.Errors, plan), 0);
        }

        Claim Jump(double time, double multiple)
        {
            Term term = walls.Reward(time);
            term = term with { Amount = multiple * term.Amount };
            return Claim.Single(time, walls.VarianceAt(time), term, plan.Arena) with { FirstTerm = Piece.Reward };
        }

        Claim last = Jump(spell.To, -weight);
        Claim[] jumps = spell.From > 0 ? [Jump(spell.From, weight), last] : [last];
        Batch batch = Batch.Take(jumps, 1, new Claim[jumps.Length], plan.Arena)!;
        if (!batch.IsLast || StillsOf(corridor, spell).Exists(gate => gate.End - spell.From > Rounding.SameTime))
        {
            return PassErrors.Failed;
        }

        var reward = new TiltedReward(walls, weight, spell, corridor, plan.Arena);
        var forward = new SensitivityMarch(corridor, batch, plan, sensitivities) { GateViews = [] };
        var backward = new RewardMarch(reward, corridor, plan) { GateViews = [] };
        forward.Run(pastSettlements: true);
        double layers = Math.Max(backward.Cross(), forward.State.Budget.ErrorOf(0));
        double byScale = reward.Report(forward, sensitivities) + forward.Meet(backward);
        _work += forward.State.Work.Done + backward.State.Work.Done;
        (double, double) size = (plan.Scale, Rounding.Chain * plan.Scale);
        double atStake = Spell.AtStake(reward.Value, weight * walls.Reward(spell.From).Amount);
        return new PassErrors(TotalError.Of(layers, size, atStake, corridor.Errors, plan), Math.Abs(byScale));
    }

    /// <summary>A wall that is moved comes to x sooner or later by its speed, unless it jumps there.</summary>
    private void ReportCertainTouch(Gate gate)
    {
        (double safe, double touched) = gate.VisitsAround(0);
        (double time, Side side) = (gate.TouchTime(0), gate.Lower >= 0 ? Side.Lower : Side.Upper);
        double RateOf(Func<double, double> f) => LocalFit.Near(f, time, after: false, safe, touched).At(time, order: 1);
        double byPlace = touched - safe > Rounding.SameTime
            ? -weight * RateOf(t => walls.Reward(t).Amount) / RateOf(t => walls.At(t)[side])
            : 0;
        sensitivities.AddTerm(sensitivities.NumberRewards([time]), weight * walls.Reward(time).Amount, bySlope: 0);
        sensitivities.AddCut(side, time, byPlace, byVariance: 0);
    }
}
