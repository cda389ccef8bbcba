using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// A fixed amount if a quantity is in a range at expiry; a level itself is in the range. That quantity is the
/// underlying. One factor has no smile, and a digital's market price depends on the smile's slope.
/// </summary>
public sealed class DigitalOption : Payoff
{
    private readonly QuantityRange _range;

    private DigitalOption(
        double? lower,
        double? upper,
        WatchedQuantity on,
        double expiry,
        double? paymentTime,
        double amount,
        double notional)
        : base(notional)
    {
        string? name = lower is null || upper is null ? "level" : null;
        TimeFunction? Level(double? level, string side) =>
            level is { } value ? Guard.Finite(value, name ?? side) : (TimeFunction?)null;
        expiry = Guard.AnyTime(expiry);
        _range = new QuantityRange(on, Level(lower, nameof(lower)), Level(upper, nameof(upper)), [expiry], name);
        On = on;
        ObservationTime = expiry;
        Lower = lower;
        Upper = upper;
        Amount = Guard.Finite(amount);
        PaymentTime = Math.Max(expiry, Guard.AnyTime(paymentTime ?? expiry, nameof(paymentTime)));
        Guard.NotAfter(expiry, paymentTime ?? expiry, "the payment");
        Decisions = expiry < 0 && PaymentTime <= 0 ? [] : [_range.Pays(expiry, new CashFlow(PaymentTime, amount))];
    }

    /// <inheritdoc/>
    public override double Expiry => LastDecisionTime;

    /// <summary>What is observed.</summary>
    public WatchedQuantity On { get; }

    /// <summary>When it is observed: the expiry as it was given, even if that is past.</summary>
    public double ObservationTime { get; }

    /// <summary>The least value that pays, if there is one.</summary>
    public double? Lower { get; }

    /// <summary>The greatest value that pays, if there is one.</summary>
    public double? Upper { get; }

    /// <summary>What is paid, per unit notional.</summary>
    public double Amount { get; }

    /// <summary>When it is paid.</summary>
    public double PaymentTime { get; }

    internal override Decision[] Decisions { get; }

    internal override BarrierCondition[] Triggers => _range.Triggers;

    internal override WatchedQuantity Underlying => On;

    internal override bool IsOneSigned => Amount >= 0;

    /// <summary>Pays if the quantity is at or above the level.</summary>
    /// <param name="level">In the quantity's own units.</param>
    /// <param name="on">What is observed. If the expiry is past, it must have that fixing.</param>
    /// <param name="expiry">When it is observed, in years from today.</param>
    /// <param name="paymentTime">When the amount is paid; by default at expiry.</param>
    /// <param name="amount">Per unit notional.</param>
    /// <param name="notional">The notional.</param>
    /// <exception cref="ArgumentException">
    /// A number is not finite, a rate is a percentage, the payment is before the expiry, the quantity has ceased to
    /// exist by then, or a fixing is missing.
    /// </exception>
    public static DigitalOption Above(
        double level,
        WatchedQuantity on,
        double expiry,
        double? paymentTime = null,
        double amount = 1,
        double notional = 1) =>
        new(level, null, on, expiry, paymentTime, amount, notional);

    /// <summary>Pays if the quantity is at or below the level.</summary>
    /// <inheritdoc cref="Above"/>
    public static DigitalOption Below(
        double level,
        WatchedQuantity on,
        double expiry,
        double? paymentTime = null,
        double amount = 1,
        double notional = 1) =>
        new(null, level, on, expiry, paymentTime, amount, notional);

    /// <summary>Pays if the quantity is at or between two levels.</summary>
    /// <param name="lower">In the quantity's own units.</param>
    /// <param name="upper">Above the lower level.</param>
    /// <param name="on">What is observed. If the expiry is past, it must have that fixing.</param>
    /// <param name="expiry">When it is observed, in years from today.</param>
    /// <param name="paymentTime">When the amount is paid; by default at expiry.</param>
    /// <param name="amount">Per unit notional.</param>
    /// <param name="notional">The notional.</param>
    /// <exception cref="ArgumentException">As for <see cref="Above"/>, or the levels are out of order.</exception>
    public static DigitalOption Between(
        double lower,
        double upper,
        WatchedQuantity on,
        double expiry,
        double? paymentTime = null,
        double amount = 1,
        double notional = 1) =>
        new(lower, upper, on, expiry, paymentTime, amount, notional);

    internal override string Describe() =>
        $"Digital of {Text.Of(Amount)}, paid at {Text.Of(PaymentTime)} if {_range} at {Text.Of(ObservationTime)}";
}
