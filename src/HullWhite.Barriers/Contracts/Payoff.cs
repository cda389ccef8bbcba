using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// A contract without a barrier, and the starting point for one with a barrier. Directions are those of the watched
/// quantity, and a level is touched when the quantity is at it or beyond it. A touch affects all that is decided at
/// that instant or later.
/// </summary>
public abstract class Payoff : Contract
{
    private protected Payoff(double notional) => Notional = Guard.Finite(notional);

    /// <inheritdoc/>
    public sealed override double Notional { get; }

    /// <summary>What a barrier watches unless it is told otherwise.</summary>
    internal abstract WatchedQuantity? Underlying { get; }

    /// <summary>All that it pays, by time. Of two rights at one time, the first has the last word.</summary>
    internal abstract Decision[] Decisions { get; }

    /// <summary>Single levels on dates, which its decisions may need to be met or not.</summary>
    internal virtual BarrierCondition[] Triggers => [];

    /// <summary>The leg whose rates are its own fixings.</summary>
    internal virtual FloatingRateLeg? OwnLeg => null;

    /// <summary>The strike, in the units of the underlying.</summary>
    internal virtual double? StrikeLevel => null;

    /// <summary>Whether a decision can end it, so that its value is not a sum.</summary>
    internal virtual bool IsLinked => false;

    /// <summary>The time at which a fixing shows that it ended early, or infinity.</summary>
    internal virtual double EndedAt => double.PositiveInfinity;

    internal sealed override Payoff Payments => this;

    internal override bool IsOneSigned => true;

    internal sealed override double LastTime => Triggers.Aggregate(
        Decisions.SelectMany(decision => decision.Flows)
            .Select(flow => Math.Max(flow.Time, flow.Growth?.End ?? 0)).Append(Expiry).Max(),
        (last, trigger) => trigger.Extend(last, Expiry));

    internal bool HasRights => IsLinked && Array.Exists(Decisions, decision => decision.IsRight);

    internal IEnumerable<double> Expiries => Decisions.Select(decision => decision.Time).Where(time => time >= 0);

    private protected double LastDecisionTime => Decisions is [.., var last] ? Math.Max(0, last.Time) : 0;

    /// <summary>Cancels the payoff if the quantity rises to the level.</summary>
    /// <param name="level">
    /// In the quantity's own units. It may move, and may step; at the instant of a step the earlier value holds.
    /// </param>
    /// <param name="on">What is watched; by default the payoff's own underlying.</param>
    /// <param name="monitoring">
    /// When it is watched; by default at all times from today to expiry, or on its own fixings if those are watched.
    /// </param>
    /// <exception cref="ArgumentException">
    /// A level is not finite, or is a percentage where a rate is watched; the monitoring lies outside the option's
    /// life; the quantity ceases to exist while it is watched; or the payoff has exercise rights, and the barrier is
    /// not a knock-out on dates.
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
    /// <param name="monitoring">
    /// When it is watched; by default at all times from today to expiry, or on its own fixings if those are watched.
    /// </param>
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

    /// <summary>
    /// The decisions, which a payoff that stores none may write into a caller's room for one decision of two flows.
    /// That spares a surface of options its garbage.
    /// </summary>
    internal virtual Decision[] DecisionsIn(Decision[] room) => Decisions;

    /// <summary>A payoff that is worth the same under a barrier on these dates, and may be quicker to value.</summary>
    internal virtual Payoff WatchedOn(double[] dates) => this;

    private static TimeFunction Given(TimeFunction level, string name = "level") =>
        level ?? throw new ArgumentNullException(name);

    private BarrierOption Barrier(
        TouchTerms terms, TimeFunction? lower, TimeFunction? upper, WatchedQuantity? on, Monitoring? monitoring)
    {
        on ??= Underlying ?? throw new ArgumentException(
            "on is null, but this payoff has no underlying of its own: say what is watched.", nameof(on));
        var condition = BarrierCondition.Create(on, lower, upper, monitoring, this);
        if (HasRights && (terms.KnocksIn || condition.Monitoring.Dates is null))
        {
            throw terms.KnocksIn
                ? new ArgumentException("The payoff has exercise rights, so a barrier may knock it out but not in.")
                : new ArgumentException(
                    "monitoring is continuous, but a continuous barrier cannot be combined with early exercise: "
                        + "use Monitoring.OnDates.",
                    nameof(monitoring));
        }

        return new BarrierOption(this, condition, terms);
    }
}
