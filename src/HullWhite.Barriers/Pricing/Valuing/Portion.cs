using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// A payoff that is received only if there was a touch, or only if there was none. An option is one leg, and a rebate
/// whose time is known a second.
/// </summary>
internal readonly record struct Leg(Payoff Payoff, bool NeedsTouch)
{
    public static int CountOf(BarrierOption option) => option.Rebate != 0 && option.DatedRebate.Amount != 0 ? 2 : 1;

    public static Leg Of(BarrierOption option, int leg) => leg == 0
        ? new(option.Payments, option.KnocksIn)
        : new(CashPayment.At(option.DatedRebate.Time, option.DatedRebate.Amount), !option.KnocksIn);

    /// <summary>
    /// Whether a decision was made before any touch. If it is not, a touch has come or may yet come first.
    /// </summary>
    public static bool IsSafe(in Decision decision, BarrierOption option) =>
        decision.Time < 0 && decision.Time < option.TouchTime - Rounding.SameTime;
}

/// <summary>
/// One heat problem with a single value: some legs, under a barrier that knocks them out or under none. Every contract
/// is a sum of these. A leg that needs a touch is its whole value less its knock-out.
/// </summary>
/// <param name="Legs">The legs. One whose decisions are linked stands alone.</param>
/// <param name="Option">The option whose legs they are, if any.</param>
/// <param name="IsWatched">Whether this is the part that its barrier watches.</param>
/// <param name="Rebate">What a touch pays.</param>
internal sealed record Portion(Leg[] Legs, BarrierOption? Option = null, bool IsWatched = false, double Rebate = 0)
{
    public static IEnumerable<Portion> Of(Contract contract)
    {
        if (contract is not BarrierOption option)
        {
            return [new Portion([new Leg(contract.Payments, NeedsTouch: false)])];
        }

        if (option.IsPerPeriod)
        {
            return option.Periods().SelectMany(Of);
        }

        Leg[] legs = [.. Enumerable.Range(0, Leg.CountOf(option)).Select(leg => Leg.Of(option, leg))];
        if (!option.Payments.IsLinked)
        {
            return Both(legs, option.HitRebate);
        }

        // A touch after the contract has ended earns nothing, so a knock-out's rebate is a reward of its own problem.
        return option.KnocksIn || option.WasTouched
            ? legs.SelectMany(leg => Both([leg], 0))
            : Both([legs[0]], option.Rebate);

        Portion[] Both(Leg[] some, double rebate) => option.WasTouched
            ? [new(some, option)]
            : [new(some, option), new(some, option, IsWatched: true, rebate)];
    }

    /// <summary>Hands its decisions to a maker.</summary>
    public void AddTo(ClaimMaker maker)
    {
        foreach ((Payoff payoff, bool needsTouch) in Legs)
        {
            foreach (ref readonly Decision decision in payoff.Decisions.AsSpan())
            {
                if (Option is null || (IsWatched ? decision.Time >= 0 : Leg.IsSafe(decision, Option) != needsTouch))
                {
                    maker.Add(payoff, decision, weight: IsWatched && needsTouch ? -1 : 1);
                }
            }
        }
    }

    public ModelWalls WallsIn(HullWhiteModel model, in ModelPoint horizon) => IsWatched && Option is { } option
        ? new(model, option.Condition, horizon, Rebate != 0, [option]) { DefersReward = option.HitRebate == 0 }
        : new(model, BarrierCondition.None, horizon);

    /// <summary>The reward is paid up to the option's expiry.</summary>
    public Rewards Rewards => new(Rebate, Rebate == 0 ? [] : new[] { Option!.Expiry });
}
