namespace HullWhite.Barriers;

/// <summary>
/// Options on simple rates, each fixed at the start of its period and paid at the end. A touch affects every period not
/// yet fixed, including one that fixes at that instant. The underlying of one period is its forward rate; of several,
/// the rolling simple rate with the first period's tenor and accrual.
/// </summary>
public sealed class CapFloor : RateOption
{
    private CapFloor(int sign, double strike, FixedLeg leg, double notional)
        : base(sign, strike, [.. Enumerable.Range(0, leg.Payments.Length).Select(leg.Period)], notional)
    {
    }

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
        new(1, strike, FixedLeg.Single(expiry, nameof(expiry), paymentTime, nameof(paymentTime), accrual), notional);

    /// <summary>Pays accrual·max(strike − rate, 0).</summary>
    /// <inheritdoc cref="Caplet"/>
    public static CapFloor Floorlet(
        double strike, double expiry, double paymentTime, double? accrual = null, double notional = 1) =>
        new(-1, strike, FixedLeg.Single(expiry, nameof(expiry), paymentTime, nameof(paymentTime), accrual), notional);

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
        new(1, strike, FixedLeg.Create(start, nameof(start), paymentTimes, accruals), notional);

    /// <summary>Consecutive floorlets.</summary>
    /// <inheritdoc cref="Cap"/>
    public static CapFloor Floor(
        double strike,
        double start,
        IEnumerable<double> paymentTimes,
        IEnumerable<double>? accruals = null,
        double notional = 1) =>
        new(-1, strike, FixedLeg.Create(start, nameof(start), paymentTimes, accruals), notional);
}
