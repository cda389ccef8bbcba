using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>An amount per unit notional, paid at a time.</summary>
internal readonly record struct CashFlow(double Time, double Amount);

/// <summary>
/// A contract without a barrier, and the starting point for one with a barrier. Directions are those of the watched
/// quantity, and a level is touched when the quantity is at it or beyond it.
/// </summary>
public abstract class Payoff : Contract
{
    private protected Payoff(double notional) => Notional = Guard.Finite(notional);

    /// <inheritdoc/>
    public sealed override double Notional { get; }

    /// <summary>What a barrier watches unless it is told otherwise.</summary>
    internal abstract WatchedQuantity? Underlying { get; }

    /// <summary>The number of separate options, each with its own expiry.</summary>
    internal virtual int Periods => 1;

    internal IEnumerable<double> Expiries => Enumerable.Range(0, Periods).Select(ExpiryOf);

    /// <summary>The number of flows in each period.</summary>
    internal abstract int FlowCount { get; }

    /// <summary>Whether the holder takes the flows only if they are worth something.</summary>
    internal virtual bool IsOptional => true;

    /// <summary>Cancels the payoff if the quantity rises to the level.</summary>
    /// <param name="level">
    /// In the quantity's own units. It may move, and may step; at the instant of a step the earlier value holds.
    /// </param>
    /// <param name="on">What is watched; by default the payoff's own underlying.</param>
    /// <param name="monitoring">When it is watched; by default at all times from today to expiry.</param>
    /// <exception cref="ArgumentException">
    /// A level is not finite, or is a percentage where a rate is watched; the monitoring lies outside the option's
    /// life; or the quantity ceases to exist while it is watched.
    /// </exception>
    public BarrierOption UpAndOut(TimeFunction level, WatchedQuantity? on = null, Monitoring? monitoring = null) =>
        Barrier(TouchTerms.KnockOut, null, Given(level), on, monitoring);

    /// <summary>Cancels the payoff if the quantity falls to the level.</summary>
    /// <inheritdoc cref="UpAndOut"/>
    public BarrierOption DownAndOut(TimeFunction level, WatchedQuantity? on = null, Monitoring? monitoring = null) =>
        Barrier(TouchTerms.KnockOut, Given(level), null, on, monitoring);

    /// <summary>Pays only if the quantity has risen to the level.</summary>
    /// <inheritdoc cref="UpAndOut"/>
    public BarrierOption UpAndIn(TimeFunction level, WatchedQuantity? on = null, Monitoring? monitoring = null) =>
        Barrier(TouchTerms.KnockIn, null, Given(level), on, monitoring);

    /// <summary>Pays only if the quantity has fallen to the level.</summary>
    /// <inheritdoc cref="UpAndOut"/>
    public BarrierOption DownAndIn(TimeFunction level, WatchedQuantity? on = null, Monitoring? monitoring = null) =>
        Barrier(TouchTerms.KnockIn, Given(level), null, on, monitoring);

    /// <summary>Cancels the payoff if the quantity touches either level.</summary>
    /// <param name="lower">The lower level, in the quantity's own units.</param>
    /// <param name="upper">The upper level, above the lower whenever it is watched.</param>
    /// <param name="on">What is watched; by default the payoff's own underlying.</param>
    /// <param name="monitoring">When it is watched; by default at all times from today to expiry.</param>
    /// <exception cref="ArgumentException">
    /// As for <see cref="UpAndOut"/>, or the lower level is at or above the upper.
    /// </exception>
    public BarrierOption DoubleKnockOut(
        TimeFunction lower, TimeFunction upper, WatchedQuantity? on = null, Monitoring? monitoring = null) =>
        Barrier(TouchTerms.KnockOut, Given(lower, nameof(lower)), Given(upper, nameof(upper)), on, monitoring);

    /// <summary>Pays only if the quantity has touched either level.</summary>
    /// <inheritdoc cref="DoubleKnockOut"/>
    public BarrierOption DoubleKnockIn(
        TimeFunction lower, TimeFunction upper, WatchedQuantity? on = null, Monitoring? monitoring = null) =>
        Barrier(TouchTerms.KnockIn, Given(lower, nameof(lower)), Given(upper, nameof(upper)), on, monitoring);

    internal virtual double ExpiryOf(int period) => Expiry;

    /// <summary>
    /// Writes what the holder receives on exercise, in order of time. The amounts change sign at most once, next to the
    /// first or the last.
    /// </summary>
    internal abstract void WriteFlows(int period, Span<CashFlow> flows);

    private static TimeFunction Given(TimeFunction level, string name = "level") =>
        level ?? throw new ArgumentNullException(name);

    private BarrierOption Barrier(
        TouchTerms terms, TimeFunction? lower, TimeFunction? upper, WatchedQuantity? on, Monitoring? monitoring)
    {
        on ??= Underlying ?? throw new ArgumentException(
            "on is null, but this payoff has no underlying of its own: say what is watched.", nameof(on));
        return new BarrierOption(this, BarrierCondition.Create(on, lower, upper, monitoring, this), terms);
    }
}
