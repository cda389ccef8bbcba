using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>Turns contracts into a heat problem, and its solution into values per unit notional, with derivatives by today's short rate.</summary>
internal static class Valuer
{
    public static Solution Value(HullWhiteModel model, Contract contract, SolverSettings settings)
    {
        if (contract is BarrierOption option)
        {
            Span<Solution> value = [default];
            Value(model, [option], settings, value);
            return value[0];
        }

        using var arena = new Arena();
        return ClaimMaker.Vanilla(model, (Payoff)contract, settings.Derivatives, arena);
    }

    /// <summary>Values options that share one condition.</summary>
    public static void Value(HullWhiteModel model, ReadOnlySpan<BarrierOption> options, SolverSettings settings, Span<Solution> values)
    {
        (double last, int claimCount, int mostParts, bool hasReward) = (0, 0, 1, false);
        foreach (BarrierOption option in options)
        {
            int parts = option.Payoff.Periods + Leg.CountOf(option) - 1;
            (last, claimCount) = (Math.Max(last, option.Expiry), claimCount + parts);
            (mostParts, hasReward) = (Math.Max(mostParts, parts + (option.Terms.HitRebate != 0 ? 1 : 0)), hasReward || option.Terms.HitRebate != 0);
        }

        using var arena = new Arena();
        ModelPoint horizon = model.AtHorizon(last);
        var walls = new ModelWalls(model, options[0].Condition, horizon, hasReward, options);
        var maker = new ClaimMaker(model, horizon, arena);
        settings = mostParts == 1 ? settings : settings with { Tolerance = settings.Tolerance / mostParts };

        // Two slots for each option, one for each leg: its value with no barrier, and its value if there is no touch.
        Span<Solution> free = Solution.Take(2 * options.Length, arena), untouched = Solution.Take(2 * options.Length, arena);
        using var claims = new Rented<Claim>(claimCount);
        HeatEngine.Solve(walls, MakeClaims(options, maker, settings.Derivatives, free, claims.Span), settings, arena, untouched);

        for (int i = 0; i < options.Length; i++)
        {
            values[i] = default;
            for (int leg = 0; leg < Leg.CountOf(options[i]); leg++)
            {
                Solution whole = free[2 * i + leg], part = Bounded(untouched[2 * i + leg], whole.Value);
                values[i] += maker.ByShortRate(Leg.Of(options[i], leg).NeedsTouch ? whole - part : part);
            }
        }

        if (hasReward)
        {
            AddHitRebates(options, walls, maker, settings, values);
        }
    }

    private static Span<Claim> MakeClaims(ReadOnlySpan<BarrierOption> options, ClaimMaker maker, bool derivatives, Span<Solution> free, Span<Claim> claims)
    {
        (int count, bool isSorted) = (0, true);
        for (int i = 0; i < options.Length; i++)
        {
            for (int leg = 0; leg < Leg.CountOf(options[i]); leg++)
            {
                Payoff payoff = Leg.Of(options[i], leg).Payoff;
                for (int period = 0; period < payoff.Periods; period++)
                {
                    Claim claim = maker.Make(payoff, period, owner: 2 * i + leg);
                    free[claim.Owner] += claim.Free(derivatives);
                    if (!options[i].Terms.WasTouched)
                    {
                        isSorted &= count == 0 || claims[count - 1].Expiry <= claim.Expiry;
                        claims[count++] = claim;
                    }
                }
            }
        }

        if (!isSorted)
        {
            claims[..count].Sort(static (a, b) => (a.Expiry, a.Owner).CompareTo((b.Expiry, b.Owner)));
        }

        return claims[..count];
    }

    /// <summary>A knock-out lies between 0 and its vanilla. If it had to be moved there by more than its estimate, the estimate was too small.</summary>
    private static Solution Bounded(Solution part, double whole)
    {
        double bounded = double.IsNaN(whole) ? whole : Math.Clamp(part.Value, Math.Min(0, whole), Math.Max(0, whole));
        return part with { Value = bounded, Error = Math.Max(part.Error, Math.Abs(bounded - part.Value)) };
    }

    private static void AddHitRebates(ReadOnlySpan<BarrierOption> options, ModelWalls walls, ClaimMaker maker, SolverSettings settings, Span<Solution> values)
    {
        double largest = 0;
        foreach (BarrierOption option in options)
        {
            largest = Math.Max(largest, Math.Abs(option.Terms.HitRebate));
        }

        Dictionary<double, Solution> byExpiry = [];
        for (int i = 0; i < options.Length; i++)
        {
            if (options[i] is { Terms.HitRebate: not 0 and var rebate, Expiry: var expiry })
            {
                if (!byExpiry.TryGetValue(expiry, out Solution unit))
                {
                    byExpiry[expiry] = unit = walls.IsTouchedToday
                        ? new Solution(1, 0)
                        : maker.ByShortRate(TouchReward.Solve(walls, expiry, settings with { Tolerance = settings.Tolerance / largest }));
                }

                values[i] += rebate * (unit with { Value = Math.Max(0, unit.Value) });
            }
        }
    }
}
