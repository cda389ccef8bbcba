using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>Reads the exercise boundaries off a backward roll, and their chances off a forward one.</summary>
internal static class ExerciseSolver
{
    public static ExerciseProfile Solve(HullWhiteModel model, Contract contract, SolverSettings settings)
    {
        Valuation value = Valuer.Checked(Valuer.Value(model, contract, settings), contract, settings.Tolerance);
        Decision[] rights = Array.FindAll(contract.Payments.Decisions, decision => decision.IsRight);
        if (rights is [] || contract is BarrierOption { WasTouched: true })
        {
            return new ExerciseProfile(value, [.. rights.Select(right => DateOf(right, 0, [], []))]);
        }

        // The price is stationary in a boundary, but a chance is not, so the roll aims as finely as it can.
        using var arena = new Arena();
        ModelPoint horizon = model.AtHorizon(contract.Expiry);
        using var maker = new ClaimMaker(model, horizon, arena);
        Portion portion = Portion.Of(contract).Last();
        portion.AddTo(maker);
        Timetable timetable = RollEngine.TimetableOf(
            portion.WallsIn(model, horizon), maker.Sorted(), maker.Rules!, portion.Rewards, settings, arena);
        RollEngine.TrySolve(timetable, settings with { Aim = 0 }, arena, [default]);
        List<Interval>[] uses = RollEngine.UsesOf(timetable, rights.Length);
        double[] chances = ChanceRoll.Of(timetable, rights.Length, MeansOf(model, timetable, horizon), settings, arena);
        InterestRateSwap? swap = SwapOf(contract is BarrierOption option ? option.Payoff : contract);
        return new ExerciseProfile(value, [.. rights.Select((right, i) =>
        {
            ModelPoint now = model.At(right.Time);
            double shift = model.Between(now, horizon) * now.Variance;
            double forward = model.Curve.Forward(now.Time, after: true);
            RateRange[] In(Func<double, double> rate)
            {
                double At(double x) => double.IsFinite(x) ? rate(x - shift) : x;
                return [.. uses[i].Select(use => new RateRange(At(use.Lower), At(use.Upper)))];
            }

            return DateOf(
                right,
                Math.Clamp(chances[i], 0, 1),
                In(x => forward + now.Decay * x),
                swap?.ParRateFrom(now.Time) is { } par ? In(x => Spot.At(model, par, now, x).Value) : []);
        })]);
    }

    private static ExerciseDate DateOf(
        in Decision right, double chance, RateRange[] shortRates, RateRange[] swapRates) =>
        new(right.Time, right.Kind == DecisionKind.HoldersRight, chance, shortRates, swapRates);

    private static InterestRateSwap? SwapOf(Contract contract) =>
        (contract as BermudanSwaption)?.Swap ?? (contract as CancellableSwap)?.Swap;

    /// <summary>The risk-neutral mean of x on each date, ∫(H(horizon) − H) dv.</summary>
    private static double[] MeansOf(HullWhiteModel model, Timetable timetable, in ModelPoint horizon)
    {
        var means = new double[timetable.Dates.Length];
        ModelPoint last = model.At(0);
        for (int k = 0; k < means.Length; k++)
        {
            ModelPoint next = model.At(timetable.Dates[k].Time);
            means[k] = (k > 0 ? means[k - 1] : 0) + model.MomentsOver(last.Time, next.Time).Drift
                + model.Between(next, horizon) * (next.Variance - last.Variance);
            last = next;
        }

        return means;
    }
}
