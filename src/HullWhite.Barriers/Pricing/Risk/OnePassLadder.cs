using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>Every bucket from two marches a claim, by the chain rule through the walls.</summary>
internal static class OnePassLadder
{
    /// <summary>Null for the contracts and models that need bumps.</summary>
    public static RiskLadder? TrySolve(HullWhiteModel model, Contract contract, SolverSettings settings)
    {
        var option = contract as BarrierOption;
        if (!model.IsFitted || !model.Volatility.IsStepwise || option is { Terms.HitRebate: not 0 } || option is { Condition.On.Bonds.IsEmpty: true })
        {
            return null;
        }

        using var arena = new Arena();
        var sums = new LadderSums(model);
        ModelPoint horizon = model.AtHorizon(contract.Expiry);
        var maker = new ClaimMaker(model, horizon, arena);
        ModelWalls? walls = option is { Terms.WasTouched: false } ? new ModelWalls(model, option.Condition, horizon, options: [option]) : null;
        for (int index = 0; index < (option is null ? 1 : Leg.CountOf(option)); index++)
        {
            (Payoff payoff, bool needsTouch) = option is null ? new Leg((Payoff)contract, NeedsTouch: true) : Leg.Of(option, index);
            var flows = new CashFlow[payoff.FlowCount];
            for (int period = 0; period < payoff.Periods; period++)
            {
                Claim claim = maker.Make(payoff, period);
                payoff.WriteFlows(period, flows);
                if (needsTouch)
                {
                    Add(WallSensitivity.Free(claim), 1, flows, model.At(claim.Expiry), sums);
                }

                if (walls is not null && !TryAddUntouched(walls, claim, needsTouch ? -1 : 1, flows, model.At(claim.Expiry), settings, arena, sums))
                {
                    return null;
                }
            }
        }

        return sums.ToLadder(contract.Expiry, contract.Notional);
    }

    private static bool TryAddUntouched(ModelWalls walls, Claim claim, int sign, CashFlow[] flows, in ModelPoint expiry, SolverSettings settings, Arena arena, LadderSums sums)
    {
        if (WallSensitivity.Solve(walls, claim, settings, arena) is not { } sensitivity)
        {
            return false;
        }

        Add(sensitivity, sign, flows, expiry, sums);
        foreach ((double time, Side side, double byPlace, double byVariance) in sensitivity.Nodes)
        {
            walls.Differentiate(time, side, sign * byPlace, sign * byVariance, sums);
        }

        return true;
    }

    /// <summary>A payoff is continuous at its strike, so the move of the exercise boundary adds nothing.</summary>
    private static void Add(WallSensitivity sensitivity, int sign, CashFlow[] flows, in ModelPoint expiry, LadderSums sums)
    {
        sums.AddVariance(expiry, sign * sensitivity.ByFinalVariance);
        for (int k = 0; k < flows.Length; k++)
        {
            sums.AddLogDiscount(flows[k].Time, sign * sensitivity.TermValues[k]);
        }
    }
}
