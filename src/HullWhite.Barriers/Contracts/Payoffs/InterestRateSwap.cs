using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// A fixed rate against a floating one. With a barrier it is a knock-out or knock-in swap, which by default watches
/// <see cref="WatchedQuantity.OwnFixings"/>. A floating coupon is decided at its fixing. A fixed one is decided with
/// the floating one that starts with it, or else at its start. So the period that triggers a knock-out is not paid, and
/// a coupon under way is paid whole.
/// </summary>
public sealed class InterestRateSwap : Payoff
{
    private const string LegName = "floatingLeg";

    private InterestRateSwap(
        int sign, double fixedRate, CouponSchedule fixedLeg, FloatingRateLeg? floatingLeg, double notional)
        : base(notional)
    {
        ArgumentNullException.ThrowIfNull(fixedLeg);
        Sign = sign;
        FixedRate = Guard.Rate(fixedRate);
        FixedLeg = fixedLeg;
        FloatingLeg = floatingLeg ?? FloatingRateLeg.Term(fixedLeg);
    }

    /// <inheritdoc/>
    public override double Expiry =>
        Math.Max(0, Math.Max(FloatingLeg.SetTimes[^1], DecisionTimeOf(FixedLeg[FixedLeg.Count - 1])));

    /// <summary>Whether the holder pays the fixed rate.</summary>
    public bool IsPayer => Sign > 0;

    /// <summary>The fixed rate, a decimal.</summary>
    public double FixedRate { get; }

    /// <summary>The periods of the fixed leg.</summary>
    public CouponSchedule FixedLeg { get; }

    /// <summary>The floating leg.</summary>
    public FloatingRateLeg FloatingLeg { get; }

    /// <summary>
    /// The forward par rate of the periods that start today or later, with the floating leg's index and spread. It
    /// leaves out payment lags, and can be watched up to its start.
    /// </summary>
    /// <exception cref="InvalidOperationException">A leg has no such period.</exception>
    public WatchedQuantity ParRate => ParRateFrom(0)
        ?? throw new InvalidOperationException("The swap has no par rate: a leg has no period that is yet to start.");

    internal int Sign { get; }

    internal override WatchedQuantity Underlying => WatchedQuantity.FixingsOf(FloatingLeg, double.NegativeInfinity);

    internal override FloatingRateLeg OwnLeg => FloatingLeg;

    internal override double? StrikeLevel => FixedRate;

    internal override bool IsOneSigned => false;

    /// <summary>They are made on demand, since an option on a seasoned swap needs none of its past fixings.</summary>
    internal override Decision[] Decisions => field ??=
    [
        .. Coupons().GroupBy(coupon => coupon.Time).OrderBy(group => group.Key)
            .Select(group => Decision.Certain(group.Key, CashFlow.Netted(group.SelectMany(coupon => coupon.Flows)))),
    ];

    /// <summary>Pays the fixed rate and receives the floating one.</summary>
    /// <param name="fixedRate">A decimal. It may be negative.</param>
    /// <param name="fixedLeg">The periods of the fixed leg.</param>
    /// <param name="floatingLeg">
    /// By default a term rate on the same periods, from the discount curve. The past fixings that it needs are asked
    /// for when the swap is priced or given a barrier.
    /// </param>
    /// <param name="notional">The notional.</param>
    /// <exception cref="ArgumentException">A number is not finite, or the rate is a percentage.</exception>
    public static InterestRateSwap Payer(
        double fixedRate, CouponSchedule fixedLeg, FloatingRateLeg? floatingLeg = null, double notional = 1) =>
        new(1, fixedRate, fixedLeg, floatingLeg, notional);

    /// <summary>Receives the fixed rate and pays the floating one.</summary>
    /// <inheritdoc cref="Payer"/>
    public static InterestRateSwap Receiver(
        double fixedRate, CouponSchedule fixedLeg, FloatingRateLeg? floatingLeg = null, double notional = 1) =>
        new(-1, fixedRate, fixedLeg, floatingLeg, notional);

    internal override string Describe() =>
        $"{(IsPayer ? "Payer" : "Receiver")} swap of {Text.Of(FixedRate)} over {FixedLeg} against the {FloatingLeg}";

    /// <summary>Each coupon of either leg, with the time at which it is decided and the start of its period.</summary>
    internal IEnumerable<(double Time, double Start, CashFlow[] Flows)> Coupons() =>
    [
        .. FloatingLeg.Schedule.Periods.Select((period, i) => (
            FloatingLeg.SetTimes[i],
            period.Start,
            Array.ConvertAll(FloatingLeg.Coupon(i, 0, LegName), flow => flow.Times(Sign)))),
        .. FixedLeg.Periods.Select(period => (
            DecisionTimeOf(period),
            period.Start,
            period.IsGone ? [] : new[] { period.Coupon(-Sign * FixedRate) })),
    ];

    internal bool HasBothLegsFrom(double time) =>
        FixedLeg.FirstFrom(time) < FixedLeg.Count && FloatingLeg.Schedule.FirstFrom(time) < FloatingLeg.Schedule.Count;

    /// <summary>What a choice at a time enters or cancels: the periods that start then or later.</summary>
    internal CashFlow[] FlowsFrom(double time, string name)
    {
        CheckChoice(time, name);
        return CashFlow.Netted(FloatingFrom(time).Concat(FixedFrom(time, -FixedRate)).Select(flow => flow.Times(Sign)));
    }

    /// <summary>The times of exercise that have not lapsed, checked.</summary>
    internal double[] OpenChoices(double[] exerciseTimes)
    {
        Guard.CheckEach(
            exerciseTimes, (time, name) => time < 0 ? time : CheckChoice(time, name), nameof(exerciseTimes));
        return [.. exerciseTimes.Where(time => time >= 0)];
    }

    /// <summary>A choice must leave something to choose, and come before the rates of that are fixed.</summary>
    private double CheckChoice(double time, string name)
    {
        int first = FloatingLeg.Schedule.FirstFrom(time);
        if (first == FloatingLeg.Schedule.Count && FixedLeg.FirstFrom(time) == FixedLeg.Count)
        {
            throw Guard.Broken(name, time, $"no period of the swap starts then or later");
        }

        if (first < FloatingLeg.Schedule.Count && FloatingLeg.SetTimes[first] is >= 0 and var fixing)
        {
            Guard.NotAfter(time, fixing, "the first fixing that it would enter or cancel", name);
        }

        return time;
    }

    internal IEnumerable<CashFlow> FloatingFrom(double time)
    {
        int first = FloatingLeg.Schedule.FirstFrom(time);
        return Enumerable.Range(first, FloatingLeg.Schedule.Count - first)
            .SelectMany(period => FloatingLeg.Coupon(period, 0, LegName));
    }

    internal IEnumerable<CashFlow> FixedFrom(double time, double rate) =>
        FixedLeg.Periods.Skip(FixedLeg.FirstFrom(time)).Select(period => period.Coupon(rate));

    /// <summary>The par rate of the periods that start at or after a time, if both legs have some.</summary>
    internal WatchedQuantity? ParRateFrom(double time)
    {
        CouponSchedule Left(CouponSchedule leg) => leg.Slice(leg.FirstFrom(time), leg.Count - leg.FirstFrom(time));
        return HasBothLegsFrom(time)
            ? WatchedQuantity.ParRate(
                new ParRateTerms(Left(FixedLeg), Left(FloatingLeg.Schedule), FloatingLeg.Spread, Rolls: false),
                FloatingLeg.Index)
            : null;
    }

    private double DecisionTimeOf(CouponPeriod fixedPeriod) =>
        FloatingLeg.Schedule.FirstFrom(fixedPeriod.Start) is var next && next < FloatingLeg.Schedule.Count
            && FloatingLeg.Schedule[next].Start <= fixedPeriod.Start + Rounding.SameTime
            ? FloatingLeg.SetTimes[next]
            : fixedPeriod.Start;
}
