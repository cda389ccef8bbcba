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

    // Fitted: a solve leaves at least this share of its tolerance unused.
    private const double SmallShare = 0.05;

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

    /// <summary>The model, bounded so that it reads no caller's function past what a contract needs.</summary>
    public static HullWhiteModel ModelFor(HullWhiteModel model, Contract contract) =>
        model.IsOpaque ? model.Until(contract.LastTime) : model;

    public static Solution Value(HullWhiteModel model, Contract contract, SolverSettings settings)
    {
        if (contract is BarrierOption { IsPerPeriod: true } whole)
        {
            BarrierOption[] periods = [.. whole.Periods()];
            settings = Shared(settings, periods.Length);
            return periods.Aggregate(default(Solution), (sum, period) => sum + Value(model, period, settings));
        }

        settings.Cancellation.ThrowIfCancellationRequested();
        using var arena = new Arena();
        if (contract is BarrierOption { IsPlain: true } option)
        {
            Span<Solution> value = [default];
            Value(model, [option], settings, arena, value);
            return value[0];
        }

        // Only a knock-in has more than one portion to solve.
        ModelPoint horizon = model.AtHorizon(contract.Expiry);
        int solves = contract is BarrierOption { KnocksIn: true } knockIn ? 1 + Leg.CountOf(knockIn) : 1;
        settings = Shared(settings, solves);
        Solution total = default;
        foreach (Portion portion in Portion.Of(contract))
        {
            total += Value(model, horizon, portion, settings, arena);
        }

        return contract.IsOneSigned ? Bounded(total, 0, double.PositiveInfinity) : total;
    }

    /// <summary>Values plain options that share one condition, in one march.</summary>
    public static void Value(
        HullWhiteModel model,
        ReadOnlySpan<BarrierOption> options,
        SolverSettings settings,
        Arena arena,
        Span<Solution> values)
    {
        double last = 0;
        int legCount = 0, mostParts = 1;
        bool hasReward = false;
        foreach (BarrierOption option in options)
        {
            int legs = Leg.CountOf(option);
            last = Math.Max(last, option.Expiry);
            legCount += legs;
            mostParts = Math.Max(mostParts, legs + (option.HitRebate != 0 ? 1 : 0));
            hasReward |= option.HitRebate != 0;
        }

        ModelPoint horizon = model.AtHorizon(last);
        var walls = new ModelWalls(model, options[0].Condition, horizon, hasReward, options);
        using var maker = new ClaimMaker(model, horizon, arena, legCount);
        settings = Shared(settings, mostParts);

        // Each leg is a channel, with a value if there were no barrier and a value if there is no touch.
        Span<Solution> free = arena.Cleared<Solution>(legCount), untouched = arena.Cleared<Solution>(legCount);
        for (int i = 0, channel = 0; i < options.Length; i++)
        {
            values[i] = default;
            for (int leg = 0; leg < Leg.CountOf(options[i]); leg++, channel++)
            {
                values[i] += AddLeg(options[i], leg, maker, channel, settings.Derivatives, ref free[channel]);
            }
        }

        double known = 0;
        foreach (Solution value in values[..options.Length])
        {
            known = double.MaxNative(known, value.Error);
        }

        HeatEngine.Solve(walls, maker.Sorted(), Beside(settings, known), arena, untouched);
        for (int i = 0, channel = 0; i < options.Length; i++)
        {
            for (int leg = 0; leg < Leg.CountOf(options[i]); leg++, channel++)
            {
                // A knock-out of payments of one sign lies between 0 and its vanilla.
                Solution whole = free[channel], part = leg > 0 || options[i].Payoff.IsOneSigned
                    ? Bounded(untouched[channel], Math.Min(0, whole.Value), Math.Max(0, whole.Value))
                    : untouched[channel];
                values[i] += options[i].KnocksIn == (leg == 0) ? whole - part : part;
            }

            values[i] = maker.ByShortRate(values[i]);
        }

        if (hasReward)
        {
            AddHitRebates(options, walls, maker, settings, values);
        }
    }

    private static SolverSettings Shared(SolverSettings settings, int parts) =>
        parts <= 1 ? settings : settings with { Tolerance = settings.Tolerance / parts };

    /// <summary>Leaves room for an error that is known before the solve, if that can be done.</summary>
    private static SolverSettings Beside(SolverSettings settings, double error) =>
        error > SmallShare * settings.Tolerance && error < settings.Tolerance
            ? settings with { Tolerance = settings.Tolerance - error }
            : settings;

    private static Solution Value(
        HullWhiteModel model, in ModelPoint horizon, Portion portion, SolverSettings settings, Arena arena)
    {
        using var maker = new ClaimMaker(model, horizon, arena);
        portion.AddTo(maker);
        Solution edges = maker.TakeEdgeError();
        settings = Beside(settings, edges.Error);
        Span<Solution> value = [default];
        if (maker.Rules is not null || portion.Rebate != 0)
        {
            Rules rules = maker.Rules ?? new Rules(1, [], []);
            value[0] = HeatEngine.Solve(
                portion.WallsIn(model, horizon), maker.Sorted(), rules, portion.Rewards, settings, arena);
        }
        else if (portion.IsWatched)
        {
            HeatEngine.Solve(portion.WallsIn(model, horizon), maker.Sorted(), settings, arena, value);
        }
        else
        {
            value[0] = Free(maker.Claims, settings.Derivatives);
        }

        return maker.ByShortRate(value[0] + edges);
    }

    /// <summary>
    /// Leaves the maker with the claims that the barrier has yet to watch, and adds up the free value of all that are
    /// not safe from it. Returns what the leg receives of those that are.
    /// </summary>
    private static Solution AddLeg(
        BarrierOption option, int index, ClaimMaker maker, int channel, bool derivatives, ref Solution free)
    {
        (Payoff payoff, bool needsTouch) = Leg.Of(option, index);
        Solution safe = default;
        foreach (ref readonly Decision decision in payoff.DecisionsIn(maker.Room).AsSpan())
        {
            int first = maker.Claims.Length;
            maker.Add(payoff, decision, channel);
            bool isSafe = Leg.IsSafe(decision, option);
            (isSafe ? ref safe : ref free) += Free(maker.Claims[first..], derivatives);
            if (isSafe || option.WasTouched)
            {
                maker.DropFrom(first);
            }
        }

        return (needsTouch ? default : safe) + maker.TakeEdgeError();
    }

    private static Solution Free(ReadOnlySpan<Claim> claims, bool derivatives)
    {
        Solution total = default;
        foreach (ref readonly Claim claim in claims)
        {
            total += claim.Free(derivatives);
        }

        return total;
    }

    /// <summary>If a value must be moved into its bounds by more than its estimate, that was too small.</summary>
    private static Solution Bounded(Solution value, double least, double most)
    {
        double bounded = Math.Min(Math.Max(value.Value, least), most);
        return value with { Value = bounded, Error = Math.Max(value.Error, Math.Abs(bounded - value.Value)) };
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
            largest = Math.Max(largest, Math.Abs(option.HitRebate));
            expiries.AddRange(option.HitRebate != 0 ? [option.Expiry] : []);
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
            if (options[i] is { HitRebate: not 0 and var rebate, Expiry: var expiry })
            {
                Solution unit = isTouched
                    ? new Solution(1, 0)
                    : maker.ByShortRate(units[Search.CountBefore(horizons, expiry)]);
                values[i] += rebate * (unit with { Value = Math.Max(0, unit.Value) });
            }
        }
    }
}
