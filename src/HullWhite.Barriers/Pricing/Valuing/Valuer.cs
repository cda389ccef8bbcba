using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// Turns contracts into a heat problem, and its solution into values per unit notional, with derivatives by today's
/// short rate.
/// </summary>
internal static class Valuer
{
    // A choice: no contract per unit notional is worth this much.
    private const double LargeValue = 50;

    /// <summary>
    /// Scales a value by the notional, and refuses it if its error is above the limit per unit notional.
    /// </summary>
    public static Valuation Checked(Solution value, Contract contract, double limit)
    {
        double size = Math.Abs(contract.Notional);
        string advice = Math.Abs(value.Value) > LargeValue
            ? " The tolerance is per unit notional: put the size of a trade in its notional, not in its amounts."
            : "";
        ConvergenceException.ThrowIfMissed(contract.Notional * value.Value, size * value.Error, size * limit, advice);
        return new Valuation(contract.Notional * value.Value, size * value.Error);
    }

    /// <summary>The same, but null instead of a refusal.</summary>
    public static Valuation? TryCheck(Solution value, Contract contract, double limit) =>
        new Valuation(contract.Notional * value.Value, Math.Abs(contract.Notional) * value.Error) is var scaled
            && value.Error <= limit && double.IsFinite(scaled.Price + scaled.ErrorEstimate) ? scaled : null;

    public static Solution Value(HullWhiteModel model, Contract contract, SolverSettings settings)
    {
        using var arena = new Arena();
        if (contract is not BarrierOption option)
        {
            return ClaimMaker.Vanilla(model, (Payoff)contract, settings.Derivatives, arena);
        }

        Span<Solution> value = [default];
        Value(model, [option], settings, arena, value);
        return value[0];
    }

    /// <summary>Values options that share one condition, in one march.</summary>
    public static void Value(
        HullWhiteModel model,
        ReadOnlySpan<BarrierOption> options,
        SolverSettings settings,
        Arena arena,
        Span<Solution> values)
    {
        double last = 0;
        int claimCount = 0, legCount = 0, mostParts = 1;
        bool hasReward = false;
        foreach (BarrierOption option in options)
        {
            int legs = Leg.CountOf(option);
            last = Math.Max(last, option.Expiry);
            claimCount += option.Payoff.Periods + legs - 1;
            legCount += legs;
            mostParts = Math.Max(mostParts, legs + (option.Terms.HitRebate != 0 ? 1 : 0));
            hasReward |= option.Terms.HitRebate != 0;
        }

        ModelPoint horizon = model.AtHorizon(last);
        var walls = new ModelWalls(model, options[0].Condition, horizon, hasReward, options);
        var maker = new ClaimMaker(model, horizon, arena);
        settings = mostParts == 1 ? settings : settings with { Tolerance = settings.Tolerance / mostParts };

        // Each leg is a channel, with a value if there were no barrier and a value if there is no touch.
        Span<Solution> free = arena.Cleared<Solution>(legCount), untouched = arena.Cleared<Solution>(legCount);
        using var claims = new Rented<Claim>(claimCount);
        HeatEngine.Solve(
            walls, MakeClaims(options, maker, settings.Derivatives, free, claims.Span), settings, arena, untouched);
        for (int i = 0, channel = 0; i < options.Length; i++)
        {
            values[i] = default;
            for (int leg = 0; leg < Leg.CountOf(options[i]); leg++, channel++)
            {
                Solution whole = free[channel], part = Bounded(untouched[channel], whole.Value);
                values[i] += maker.ByShortRate(Leg.NeedsTouch(options[i], leg) ? whole - part : part);
            }
        }

        if (hasReward)
        {
            AddHitRebates(options, walls, maker, settings, values);
        }
    }

    /// <summary>
    /// The claims of every leg that is not yet touched, by expiry. Adds the value of each leg without its barrier.
    /// </summary>
    public static Span<Claim> MakeClaims(
        ReadOnlySpan<BarrierOption> options,
        ClaimMaker maker,
        bool derivatives,
        Span<Solution> free,
        Span<Claim> claims)
    {
        int count = 0, channel = 0;
        bool isSorted = true;
        foreach (BarrierOption option in options)
        {
            for (int leg = 0; leg < Leg.CountOf(option); leg++, channel++)
            {
                Payoff payoff = Leg.PayoffOf(option, leg);
                for (int period = 0; period < payoff.Periods; period++)
                {
                    Claim claim = maker.Make(payoff, period, channel);
                    free[channel] += claim.Free(derivatives);
                    if (!option.Terms.WasTouched)
                    {
                        isSorted &= count == 0 || claims[count - 1].Expiry <= claim.Expiry;
                        claims[count++] = claim;
                    }
                }
            }
        }

        if (!isSorted)
        {
            claims[..count].Sort(static (a, b) => (a.Expiry, a.Channel).CompareTo((b.Expiry, b.Channel)));
        }

        return claims[..count];
    }

    /// <summary>
    /// A knock-out lies between 0 and its vanilla. If it must be moved there by more than its estimate, that was too
    /// small.
    /// </summary>
    private static Solution Bounded(Solution part, double whole)
    {
        double bounded = double.IsNaN(whole) ? whole : Math.Clamp(part.Value, Math.Min(0, whole), Math.Max(0, whole));
        return part with { Value = bounded, Error = Math.Max(part.Error, Math.Abs(bounded - part.Value)) };
    }

    private static void AddHitRebates(
        ReadOnlySpan<BarrierOption> options,
        ModelWalls walls,
        ClaimMaker maker,
        SolverSettings settings,
        Span<Solution> values)
    {
        double largest = 0;
        List<double> expiries = [];
        foreach (BarrierOption option in options)
        {
            largest = Math.Max(largest, Math.Abs(option.Terms.HitRebate));
            expiries.AddRange(option.Terms.HitRebate != 0 ? [option.Expiry] : []);
        }

        double[] horizons = Search.SortedDistinct(expiries);
        var units = new Solution[horizons.Length];
        bool isTouched = walls.IsTouchedToday;
        if (!isTouched)
        {
            settings = settings with { Tolerance = settings.Tolerance / largest, Aim = settings.Aim / largest };
            TouchReward.Solve(walls, horizons, settings, units);
        }

        for (int i = 0; i < options.Length; i++)
        {
            if (options[i] is { Terms.HitRebate: not 0 and var rebate, Expiry: var expiry })
            {
                Solution unit = isTouched
                    ? new Solution(1, 0)
                    : maker.ByShortRate(units[Search.CountBefore(horizons, expiry)]);
                values[i] += rebate * (unit with { Value = Math.Max(0, unit.Value) });
            }
        }
    }
}
