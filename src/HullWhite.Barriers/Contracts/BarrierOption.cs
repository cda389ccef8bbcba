using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// A payoff that a touch cancels or brings to life. Make one from a <see cref="Barriers.Payoff"/>, for instance by
/// <see cref="Payoff.UpAndOut"/>.
/// </summary>
public sealed class BarrierOption : Contract
{
    internal BarrierOption(Payoff payoff, BarrierCondition condition, TouchTerms terms)
    {
        Payoff = payoff;
        Condition = condition;
        Terms = terms;
    }

    /// <summary>The same contract without the barrier or a rebate.</summary>
    public Payoff Payoff { get; }

    /// <inheritdoc/>
    public override double Expiry => Payoff.Expiry;

    /// <inheritdoc/>
    public override double Notional => Payoff.Notional;

    internal BarrierCondition Condition { get; }

    internal TouchTerms Terms { get; }

    /// <summary>Pays the notional if a level is touched. With both levels it is a double one-touch.</summary>
    /// <param name="expiry">Years from today.</param>
    /// <param name="on">What is watched.</param>
    /// <param name="paid">When the notional is paid.</param>
    /// <param name="lower">The lower level, if any.</param>
    /// <param name="upper">The upper level, if any.</param>
    /// <param name="monitoring">When it is watched; by default at all times from today to expiry.</param>
    /// <param name="notional">The amount paid.</param>
    /// <exception cref="ArgumentException">
    /// There is no level, or as for <see cref="Payoff.DoubleKnockOut"/>.
    /// </exception>
    public static BarrierOption OneTouch(
        double expiry,
        WatchedQuantity on,
        RebateTiming paid,
        TimeFunction? lower = null,
        TimeFunction? upper = null,
        Monitoring? monitoring = null,
        double notional = 1) =>
        KnockOut(CashPayment.At(expiry, 0, notional), on, lower, upper, monitoring).WithRebate(1, paid);

    /// <summary>Pays the notional at expiry if no level is touched. With both levels it is a double no-touch.</summary>
    /// <inheritdoc cref="OneTouch"/>
    public static BarrierOption NoTouch(
        double expiry,
        WatchedQuantity on,
        TimeFunction? lower = null,
        TimeFunction? upper = null,
        Monitoring? monitoring = null,
        double notional = 1) =>
        KnockOut(CashPayment.At(expiry, 1, notional), on, lower, upper, monitoring);

    /// <summary>
    /// The same option with a rebate, which a knock-out pays if it is touched, and a knock-in at expiry if it never is.
    /// </summary>
    /// <param name="amount">Per unit notional.</param>
    /// <param name="paid">When it is paid. A knock-in allows only <see cref="RebateTiming.AtExpiry"/>.</param>
    /// <exception cref="ArgumentException">
    /// The amount is not finite, or a knock-in's rebate is to be paid at the hit.
    /// </exception>
    public BarrierOption WithRebate(double amount, RebateTiming paid) => Terms.KnocksIn && paid == RebateTiming.AtHit
        ? throw new ArgumentException(
            "paid is AtHit, but a knock-in pays its rebate when there was no hit: it must be AtExpiry.", nameof(paid))
        : new(Payoff, Condition, Terms with { Rebate = Guard.Finite(amount), Timing = Guard.Defined(paid) });

    /// <summary>
    /// The same option, touched before today. A knock-in is then its payoff. A knock-out is worth only a rebate due at
    /// expiry, since one due at the hit has been paid.
    /// </summary>
    public BarrierOption AlreadyTouched() => new(Payoff, Condition, Terms with { WasTouched = true });

    internal BarrierOption With(BarrierCondition condition) => new(Payoff, condition, Terms);

    private static BarrierOption KnockOut(
        Payoff payoff, WatchedQuantity on, TimeFunction? lower, TimeFunction? upper, Monitoring? monitoring)
    {
        ArgumentNullException.ThrowIfNull(on);
        return lower is null && upper is null
            ? throw new ArgumentException(
                "lower and upper are both null, but at least one level is needed.", nameof(lower))
            : new BarrierOption(
                payoff, BarrierCondition.Create(on, lower, upper, monitoring, payoff), TouchTerms.KnockOut);
    }
}
