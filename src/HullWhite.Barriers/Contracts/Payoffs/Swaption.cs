using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>A European option to enter a swap. Its underlying is that swap's forward par rate.</summary>
public sealed class Swaption : RateOption
{
    private Swaption(InterestRateSwap swap, double expiry)
        : base(swap.Sign, swap.FixedRate, swap.Notional)
    {
        Swap = swap;
        Decisions = [new Decision(expiry, DecisionKind.Optional, swap.FlowsFrom(expiry, nameof(expiry)))];
    }

    /// <summary>The swap. Exercise enters those of its periods that start at or after the expiry.</summary>
    public InterestRateSwap Swap { get; }

    internal override Decision[] Decisions { get; }

    internal override WatchedQuantity? Underlying => Swap.ParRateFrom(Expiry);

    internal override IEnumerable<QuotedRate> Rates =>
        [new QuotedRate(Expiry, [.. Swap.FloatingFrom(Expiry)], [.. Swap.FixedFrom(Expiry, 1)])];

    /// <summary>
    /// The right to enter those periods of a swap that start at or after the expiry. The swap may start days or years
    /// later, and its side and notional are the option's.
    /// </summary>
    /// <param name="swap">The swap.</param>
    /// <param name="expiry">Years from today.</param>
    /// <exception cref="ArgumentException">
    /// The expiry is negative, a leg has no period left, or a period that is entered is fixed before the expiry.
    /// </exception>
    public static Swaption On(InterestRateSwap swap, double expiry)
    {
        ArgumentNullException.ThrowIfNull(swap);
        return swap.HasBothLegsFrom(Guard.Time(expiry))
            ? new Swaption(swap, expiry)
            : throw Guard.Broken(nameof(expiry), expiry, $"each leg must have a period that starts then or later");
    }

    /// <summary>The right to pay the fixed rate in a swap that starts at expiry, on one curve.</summary>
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
        new(InterestRateSwap.Payer(Guard.Rate(strike), Future(expiry, paymentTimes, accruals), null, notional), expiry);

    /// <summary>The right to receive the fixed rate in a swap that starts at expiry, on one curve.</summary>
    /// <inheritdoc cref="Payer"/>
    public static Swaption Receiver(
        double strike,
        double expiry,
        IEnumerable<double> paymentTimes,
        IEnumerable<double>? accruals = null,
        double notional = 1) =>
        new(
            InterestRateSwap.Receiver(Guard.Rate(strike), Future(expiry, paymentTimes, accruals), null, notional),
            expiry);

    internal override string Describe() => $"Swaption, expiring at {Text.Of(Expiry)}, on: {Swap.Describe()}";

    private static CouponSchedule Future(
        double expiry, IEnumerable<double> paymentTimes, IEnumerable<double>? accruals) =>
        CouponSchedule.Future(expiry, nameof(expiry), paymentTimes, accruals);
}
