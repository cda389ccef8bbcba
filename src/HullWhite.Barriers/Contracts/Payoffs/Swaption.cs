namespace HullWhite.Barriers;

/// <summary>
/// A European option to enter a swap that starts at expiry, on one curve. Its underlying is that swap's forward par
/// rate.
/// </summary>
public sealed class Swaption : RateOption
{
    private Swaption(
        int sign,
        double strike,
        double expiry,
        IEnumerable<double> paymentTimes,
        IEnumerable<double>? accruals,
        double notional)
        : base(sign, strike, [FixedLeg.Create(expiry, nameof(expiry), paymentTimes, accruals)], notional)
    {
    }

    /// <summary>The right to pay the fixed rate.</summary>
    /// <param name="strike">The fixed rate, a decimal. It may be negative.</param>
    /// <param name="expiry">Years from today.</param>
    /// <param name="paymentTimes">Increasing times of the fixed payments, all after the expiry.</param>
    /// <param name="accruals">The year fraction of each payment; by default the differences of the times.</param>
    /// <param name="notional">The swap's notional.</param>
    /// <exception cref="ArgumentException">
    /// A number is not finite, the strike is a percentage, the times are not increasing, or an accrual is missing or
    /// not positive.
    /// </exception>
    public static Swaption Payer(
        double strike,
        double expiry,
        IEnumerable<double> paymentTimes,
        IEnumerable<double>? accruals = null,
        double notional = 1) =>
        new(1, strike, expiry, paymentTimes, accruals, notional);

    /// <summary>The right to receive the fixed rate.</summary>
    /// <inheritdoc cref="Payer"/>
    public static Swaption Receiver(
        double strike,
        double expiry,
        IEnumerable<double> paymentTimes,
        IEnumerable<double>? accruals = null,
        double notional = 1) =>
        new(-1, strike, expiry, paymentTimes, accruals, notional);
}
