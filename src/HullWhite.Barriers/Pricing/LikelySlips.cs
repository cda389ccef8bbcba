using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>Terms that are valid, and priced as given, but are probably not what was meant.</summary>
internal sealed class LikelySlips(HullWhiteModel model)
{
    // Choices, each beyond what is traded: a price this many times another, and rates this far apart.
    private const double FarFactor = 15;
    private const double FarRate = 0.2;

    // A choice: a level under the first is a rate, if the price is over the second.
    private const double UsualRate = 0.15;
    private const double UsualPrice = 0.5;

    // A choice: a coupon bond's payments per unit notional do not add up to this much.
    private const double LargePrice = 20;

    private readonly List<string> _slips = [];

    public IReadOnlyList<string> In(Contract contract)
    {
        Payoff payoff = contract is BarrierOption whole ? whole.Payoff : contract.Payments;
        if (payoff is { StrikeLevel: { } strike, Underlying: { } underlying })
        {
            Compare("strike", strike, underlying, payoff.Expiry);
            Note(
                !underlying.IsRate && Spot.Of(model, underlying).Value > LargePrice,
                "The amounts are far above 1. The tolerance is per unit notional: put the size in the notional.");
        }

        foreach (BarrierCondition trigger in payoff.Triggers)
        {
            CompareLevels(trigger);
        }

        if (contract is BarrierOption option)
        {
            CompareLevels(option.Condition);
            CheckTouch(option);
        }

        _slips.AddRange(ScheduleSlips.In(contract is CouponBond ? contract : payoff));
        return _slips.AsReadOnly();
    }

    private void CheckTouch(BarrierOption option)
    {
        string effect = option.IsPerPeriod ? "" : $", so the option is knocked {(option.KnocksIn ? "in" : "out")}";
        Note(
            option.TouchTime < option.Terms.TouchTime,
            $"The barrier was touched by the fixing at time {Text.Of(option.TouchTime)}{effect}.");
        if (option.WasTouched)
        {
            return;
        }

        // A barrier that is watched later may well start beyond its level.
        if (option.Monitoring is { Dates: not [], From: 0 } && Spot.Of(model, option.On).Value is var spot)
        {
            Note(
                option.Condition.IsMet(0, spot),
                $"The barrier is already touched{effect}: today {option.On} is {Text.Of(spot)}.");
        }

        Fixings fixings = option.On.Fixings;
        for (int i = 0; i < fixings.Times.Length; i++)
        {
            double time = fixings.Times[i];
            bool IsMissed(double date) =>
                date < 0 && Math.Abs(date - time) < Lags.MostRoll && fixings.Find(date) is null;
            Note(
                time < 0 && double.IsInfinity(option.Monitoring.End) && option.Condition.IsMet(time, fixings.Values[i]),
                $"The fixing at time {Text.Of(time)} is beyond the level, but the barrier is watched only from today. "
                    + "For an earlier start, use Monitoring.Window.");
            Note(
                option.Monitoring.Times?.Any(IsMissed) is true && option.Condition.IsMet(time, fixings.Values[i]),
                $"The fixing at time {Text.Of(time)} is beyond the level, but lies beside a date that is watched and "
                    + "not on it, so it is no touch.");
        }
    }

    private void CompareLevels(in BarrierCondition condition)
    {
        if (condition.Monitoring is { Dates: not [], From: var from })
        {
            (double lower, double upper) = condition.LevelsAt(from);
            foreach (double level in new[] { lower, upper }.Where(double.IsFinite))
            {
                Compare(condition.Name ?? "level", level, condition.On, from);
            }
        }
    }

    /// <summary>A price is compared with its forward, and a rate with today's.</summary>
    private void Compare(string name, double value, WatchedQuantity quantity, double time)
    {
        double usual = Spot.Of(model, quantity).Value / (quantity.IsRate ? 1 : model.Curve.Discount(time));
        bool isFar = quantity.IsRate
            ? Math.Abs(value - usual) > FarRate
            : value > 0 && usual > 0 && (Math.Max(value / usual, usual / value) > FarFactor
                || (name != "strike" && value < UsualRate && usual > UsualPrice));
        string hint = quantity.IsRate ? "Rates are decimals: 0.005 for 0.5%. Is this a percentage, or a price?"
            : value > usual ? "Prices are per unit of face value: 0.63 for 63."
            : "Is this a rate? Then say which rate is watched.";
        Note(isFar, $"The {name} is {Text.Of(value)}, but {quantity} is about {Text.Of(Math.Round(usual, 4))}. {hint}");
    }

    private void Note(bool applies, string slip) => _slips.AddRange(applies ? [slip] : []);
}
