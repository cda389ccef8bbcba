using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// An option on each period's rate. A touch affects every period not yet fixed, including one that fixes at that
/// instant. To watch each period's own rate as it fixes, use <see cref="WatchedQuantity.OwnFixings"/>, which is the
/// default for <see cref="CapOn"/> and <see cref="FloorOn"/>. The default for a <see cref="Caplet"/> is its forward
/// rate; and for a <see cref="Cap"/> of several periods, the rolling rate with the first one's tenor and accrual.
/// </summary>
public sealed class CapFloor : RateOption
{
    private readonly bool _watchesFixings;

    private CapFloor(int sign, double strike, CouponSchedule schedule, double notional)
        : this(sign, strike, FloatingRateLeg.Term(schedule), notional) => _watchesFixings = false;

    private CapFloor(int sign, double strike, FloatingRateLeg leg, double notional)
        : base(sign, strike, notional)
    {
        ArgumentNullException.ThrowIfNull(leg);
        _watchesFixings = true;
        FloatingLeg = leg;
        Decisions =
        [
            .. leg.SetTimes.Select((time, period) => new Decision(
                time,
                leg.IsCompounded ? DecisionKind.OptionalInArrears : DecisionKind.Optional,
                Array.ConvertAll(leg.Coupon(period, strike, nameof(leg)), flow => flow.Times(sign)))),
        ];
    }

    /// <summary>The rates on which it is written.</summary>
    public FloatingRateLeg FloatingLeg { get; }

    internal override Decision[] Decisions { get; }

    internal override FloatingRateLeg OwnLeg => FloatingLeg;

    internal override WatchedQuantity Underlying => _watchesFixings
        ? WatchedQuantity.FixingsOf(FloatingLeg, double.NegativeInfinity)
        : WatchedQuantity.ParRate(ParRateTerms.Of(FloatingLeg.Schedule.Slice(0, 1), rolls: Decisions.Length > 1));

    internal override IEnumerable<QuotedRate> Rates => FloatingLeg.Schedule.Periods
        .Select((period, i) => new QuotedRate(VolatileYears(i), FloatingLeg.Coupon(i, 0, "leg"), [period.Coupon(1)]))
        .Where(rate => rate.Floating is not []);

    /// <summary>Pays accrual·max(rate + spread − strike, 0) on the notional of each period of a leg.</summary>
    /// <param name="strike">A decimal. It may be negative.</param>
    /// <param name="leg">Term or compounded rates, with their lags, their index and any past fixings.</param>
    /// <param name="notional">The notional.</param>
    /// <exception cref="ArgumentException">
    /// A number is not finite, the strike is a percentage, or a fixing that is needed is missing.
    /// </exception>
    public static CapFloor CapOn(double strike, FloatingRateLeg leg, double notional = 1) =>
        new(1, strike, leg, notional);

    /// <summary>Pays accrual·max(strike − rate − spread, 0) on the notional of each period of a leg.</summary>
    /// <inheritdoc cref="CapOn"/>
    public static CapFloor FloorOn(double strike, FloatingRateLeg leg, double notional = 1) =>
        new(-1, strike, leg, notional);

    /// <summary>Pays accrual·max(rate − strike, 0).</summary>
    /// <param name="strike">A decimal. It may be negative.</param>
    /// <param name="expiry">When the rate is fixed.</param>
    /// <param name="paymentTime">The end of the period, when the amount is paid.</param>
    /// <param name="accrual">The period's year fraction; by default the difference of the two times.</param>
    /// <param name="notional">The notional.</param>
    /// <exception cref="ArgumentException">
    /// A number is not finite, the strike is a percentage, or the payment is not after the expiry.
    /// </exception>
    public static CapFloor Caplet(
        double strike, double expiry, double paymentTime, double? accrual = null, double notional = 1) =>
        new(1, strike, OnePeriod(expiry, paymentTime, accrual), notional);

    /// <summary>Pays accrual·max(strike − rate, 0).</summary>
    /// <inheritdoc cref="Caplet"/>
    public static CapFloor Floorlet(
        double strike, double expiry, double paymentTime, double? accrual = null, double notional = 1) =>
        new(-1, strike, OnePeriod(expiry, paymentTime, accrual), notional);

    /// <summary>Consecutive caplets.</summary>
    /// <param name="strike">A decimal. It may be negative.</param>
    /// <param name="start">The first fixing, which may be today.</param>
    /// <param name="paymentTimes">
    /// The increasing ends of the periods. Each but the last is also the next fixing.
    /// </param>
    /// <param name="accruals">The year fraction of each period; by default the differences of the times.</param>
    /// <param name="notional">The notional.</param>
    /// <exception cref="ArgumentException">
    /// A number is not finite, the strike is a percentage, the times are not increasing, or an accrual is missing or
    /// not positive.
    /// </exception>
    public static CapFloor Cap(
        double strike,
        double start,
        IEnumerable<double> paymentTimes,
        IEnumerable<double>? accruals = null,
        double notional = 1) =>
        new(1, strike, CouponSchedule.Future(start, nameof(start), paymentTimes, accruals), notional);

    /// <summary>Consecutive floorlets.</summary>
    /// <inheritdoc cref="Cap"/>
    public static CapFloor Floor(
        double strike,
        double start,
        IEnumerable<double> paymentTimes,
        IEnumerable<double>? accruals = null,
        double notional = 1) =>
        new(-1, strike, CouponSchedule.Future(start, nameof(start), paymentTimes, accruals), notional);

    internal override string Describe() => $"{(IsCall ? "Cap" : "Floor")} at {Text.Of(Strike)} on the {FloatingLeg}";

    private static CouponSchedule OnePeriod(double expiry, double paymentTime, double? accrual) =>
        CouponSchedule.Single(expiry, nameof(expiry), paymentTime, nameof(paymentTime), accrual);

    /// <summary>Over its own period a compounded rate's volatility falls in a straight line to zero.</summary>
    private double VolatileYears(int index)
    {
        CouponPeriod period = FloatingLeg.Schedule[index];
        double ahead = Math.Max(0, FloatingLeg.SetTimes[index]), length = period.End - period.Start;
        double left = FloatingLeg.IsCompounded ? Math.Max(0, period.End - ahead) : 0;
        return ahead + left * left * left / (3 * length * length);
    }
}
