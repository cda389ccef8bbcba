using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// Coupons that are earned only while a quantity is in a range: a digital for each observation, and no principal. That
/// quantity is the underlying. A touch affects the observations from then on, and leaves what was earned.
/// </summary>
public sealed class RangeAccrual : Payoff
{
    private readonly QuantityRange _range;

    private RangeAccrual(
        double coupon,
        CouponSchedule schedule,
        double[] observationTimes,
        double observationLag,
        (WatchedQuantity On, TimeFunction? Lower, TimeFunction? Upper) range,
        double notional)
        : base(notional)
    {
        ArgumentNullException.ThrowIfNull(schedule);
        Coupon = Guard.Rate(coupon);
        Schedule = schedule;
        (On, Lower, Upper) = range;
        ObservationLag = Lags.Checked(observationLag);
        ObservationTimes = Array.AsReadOnly(observationTimes);
        _range = new QuantityRange(On, Lower, Upper, observationTimes, null);
        Guard.CheckEach(observationTimes, InSchedule, nameof(observationTimes));
        Decisions = [.. schedule.Periods.Where(period => !period.IsGone).SelectMany(Digitals)];

        IEnumerable<Decision> Digitals(CouponPeriod period)
        {
            int first = Search.CountBefore(observationTimes, period.Start - Shift);
            int count = Search.CountBefore(observationTimes, period.End - Shift) - first;
            return count > 0
                ? observationTimes.Skip(first).Take(count)
                    .Select(time => _range.Pays(Observed(time, period), period.Coupon(coupon / count)))
                : throw Guard.Invalid(
                    nameof(observationTimes),
                    $"has none for the period from {period.Start} to {period.End}",
                    $"each period needs one");
        }
    }

    /// <inheritdoc/>
    public override double Expiry => LastDecisionTime;

    /// <summary>The yearly rate that is paid if the quantity is always in the range.</summary>
    public double Coupon { get; }

    /// <summary>The coupon periods.</summary>
    public CouponSchedule Schedule { get; }

    /// <summary>What is observed.</summary>
    public WatchedQuantity On { get; }

    /// <summary>When it is observed.</summary>
    public IReadOnlyList<double> ObservationTimes { get; }

    /// <summary>How long before the day that it stands for each observation is made.</summary>
    public double ObservationLag { get; }

    /// <summary>The least value that earns the coupon, if there is one.</summary>
    public TimeFunction? Lower { get; }

    /// <summary>The greatest value that earns the coupon, if there is one.</summary>
    public TimeFunction? Upper { get; }

    internal override Decision[] Decisions { get; }

    internal override BarrierCondition[] Triggers => _range.Triggers;

    internal override WatchedQuantity Underlying => On;

    internal override bool IsOneSigned => Coupon >= 0;

    private double Shift => ObservationLag + Rounding.SameTime;

    /// <summary>Each period pays coupon·accrual times the share of its observations that are in the range.</summary>
    /// <param name="coupon">A yearly rate, as a decimal.</param>
    /// <param name="schedule">The coupon periods.</param>
    /// <param name="on">What is observed. It must have the past fixings of the periods that are not yet paid.</param>
    /// <param name="observationTimes">
    /// Increasing times, at most 50,000. A period has those from its start to before its end, and needs at least one.
    /// </param>
    /// <param name="lower">The least value that counts, in the quantity's own units.</param>
    /// <param name="upper">The greatest value that counts.</param>
    /// <param name="observationLag">
    /// In years. A period then has the observations from that long before its start to that long before its end.
    /// </param>
    /// <param name="notional">The notional.</param>
    /// <exception cref="ArgumentException">
    /// There is no level or the levels are out of order, a rate is a percentage, an observation is outside the
    /// schedule, a period has none, or a fixing is missing.
    /// </exception>
    public static RangeAccrual Of(
        double coupon,
        CouponSchedule schedule,
        WatchedQuantity on,
        IEnumerable<double> observationTimes,
        TimeFunction? lower = null,
        TimeFunction? upper = null,
        double observationLag = 0,
        double notional = 1) =>
        new(coupon, schedule, Guard.AnyTimes(observationTimes), observationLag, (on, lower, upper), notional);

    internal override string Describe() =>
        $"Range accrual of {Text.Of(Coupon)} over {Schedule}, while {_range} {Triggers[0].Monitoring}";

    private static double Observed(double time, CouponPeriod period) =>
        time <= period.Payment ? time : throw Guard.Invalid(
            "observationTimes", $"has {time}", $"it must not be after its period's payment, {period.Payment}");

    private double InSchedule(double time, string name) =>
        time >= Schedule.Start - Shift && time < Schedule.End - Shift ? time : throw Guard.Broken(
            name,
            time,
            $"it must be from {Schedule.Start - ObservationLag} to before {Schedule.End - ObservationLag}:",
            $"a period has its start and not its end, each less the observationLag");
}
