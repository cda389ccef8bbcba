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
        // A contract that has ended cannot be knocked out.
        if (!terms.KnocksIn && payoff.EndedAt is < double.PositiveInfinity and var end)
        {
            condition = condition.Watched(condition.Monitoring.Between(double.NegativeInfinity, end));
            terms = terms.TouchTime > end ? terms with { TouchTime = double.PositiveInfinity } : terms;
        }

        Payoff = payoff;
        Condition = condition;
        Terms = terms;
        Payments = payoff.IsLinked && condition.Monitoring.Dates is { } dates ? payoff.WatchedOn(dates) : payoff;
        TouchTime = Math.Min(terms.TouchTime, condition.FixedTouch);
    }

    /// <summary>The same contract without the barrier or a rebate.</summary>
    public Payoff Payoff { get; }

    /// <inheritdoc/>
    public override double Expiry => Payoff.Expiry;

    /// <inheritdoc/>
    public override double Notional => Payoff.Notional;

    /// <summary>What is watched.</summary>
    public WatchedQuantity On => Condition.On;

    /// <summary>The lower level, if there is one.</summary>
    public TimeFunction? Lower => Condition.Lower;

    /// <summary>The upper level, if there is one.</summary>
    public TimeFunction? Upper => Condition.Upper;

    /// <summary>When it is watched.</summary>
    public Monitoring Monitoring => Condition.Monitoring;

    /// <summary>Whether a touch brings the payoff to life; else it cancels it.</summary>
    public bool KnocksIn => Terms.KnocksIn;

    /// <summary>The rebate per unit notional.</summary>
    public double Rebate => Terms.Rebate;

    /// <summary>When the rebate is paid.</summary>
    public RebateTiming RebatePaid => Terms.Timing;

    /// <summary>Whether each period has the barrier to itself.</summary>
    public bool IsPerPeriod => Terms.IsPerPeriod;

    /// <summary>Whether it is declared to have been touched, or one of its fixings shows that.</summary>
    public bool WasTouched => TouchTime < double.PositiveInfinity;

    internal override Payoff Payments { get; }

    internal override bool IsOneSigned => Payoff.IsOneSigned && Rebate >= 0;

    internal override double LastTime => Condition.Extend(Payoff.LastTime, Expiry);

    internal double TouchTime { get; }

    /// <summary>What is still to be paid at a touch.</summary>
    internal double HitRebate => RebatePaid == RebateTiming.AtHit && !WasTouched ? OpenRebate : 0;

    /// <summary>The rebate if its time is known: at expiry, or now, for a touch by today's fixing.</summary>
    internal CashFlow DatedRebate => RebatePaid == RebateTiming.AtExpiry
        ? new(Expiry, OpenRebate)
        : new(0, TouchTime == 0 && Terms.TouchTime > 0 ? OpenRebate : 0);

    /// <summary>Whether it is a sum of claims under one barrier, which others can share.</summary>
    internal bool IsPlain => !IsPerPeriod && !Payoff.IsLinked;

    internal BarrierCondition Condition { get; }

    internal TouchTerms Terms { get; }

    /// <summary>Once the expiry is past, a rebate has been paid or never will be.</summary>
    private double OpenRebate => Rebate != 0 && (Expiry > 0 || Payoff.Expiries.Any()) ? Rebate : 0;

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
    /// The amount is not finite, a knock-in's rebate is to be paid at the hit, or the payoff is an autocall that is
    /// knocked out by a continuous barrier.
    /// </exception>
    public BarrierOption WithRebate(double amount, RebateTiming paid)
    {
        if (KnocksIn && paid == RebateTiming.AtHit)
        {
            throw new ArgumentException(
                "paid is AtHit, but a knock-in pays its rebate when there was no hit: it must be AtExpiry.",
                nameof(paid));
        }

        return Guard.Finite(amount) != 0 && !KnocksIn && Payoff.IsLinked && Monitoring.Dates is null
            ? throw Guard.Broken(nameof(amount), amount, $"an autocall has a rebate only if it is watched on dates")
            : With(Terms with { Rebate = amount, Timing = Guard.Defined(paid) });
    }

    /// <summary>
    /// The same option, touched before today. A knock-in is then its payoff. A knock-out is worth only a rebate due at
    /// expiry, since one due at the hit has been paid.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// Something was decided in the past and is not yet paid, so the time of the touch is needed.
    /// </exception>
    public BarrierOption AlreadyTouched() =>
        Array.Find(Payoff.Decisions, decision => decision is { Time: < 0, Flows: not [] }) is { Time: < 0 and var time }
            ? throw new ArgumentException(
                FormattableString.Invariant($"A payment that is still due was decided at time {time}, so it matters ")
                    + "when the barrier was touched. Use AlreadyTouched(time).")
            : With(Terms with { TouchTime = -double.Epsilon });

    /// <summary>The same option, touched at a time up to today. What was decided before that is not affected.</summary>
    /// <exception cref="ArgumentException">The time is after today.</exception>
    public BarrierOption AlreadyTouched(double time) =>
        With(Terms with { TouchTime = Guard.NotAfter(Guard.AnyTime(time), 0, "today", nameof(time)) });

    /// <summary>
    /// The same barrier, and any rebate, for each period of a cap or a swap alone. A period is affected only by what is
    /// watched after the fixing before it, up to and including its own. On <see cref="WatchedQuantity.OwnFixings"/>
    /// each caplet thus depends on its own rate and no other.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The payoff is not a cap, a floor or a swap, or a fixed period starts with no floating one.
    /// </exception>
    public BarrierOption PerPeriod() =>
        Payoff is { OwnLeg: { } leg, IsLinked: false } && Payoff.Decisions.Length == leg.SetTimes.Length
            ? With(Terms with { IsPerPeriod = true })
            : throw new ArgumentException(
                "A barrier can apply to each period alone only in a cap, a floor or a swap whose fixed periods each "
                    + "start with a floating one.");

    internal BarrierOption With(BarrierCondition condition) => new(Payoff, condition, Terms);

    internal BarrierOption With(TouchTerms terms) => new(Payoff, Condition, terms);

    /// <summary>The options of unit notional that make it up: one for each period, if each has its barrier.</summary>
    internal IEnumerable<BarrierOption> Periods()
    {
        double before = double.NegativeInfinity;
        foreach (Decision decision in Payoff.Decisions)
        {
            bool isItsOwn = Terms.TouchTime > before + Rounding.SameTime || Terms.TouchTime == -double.Epsilon;
            isItsOwn &= Terms.TouchTime <= decision.Time + Rounding.SameTime && before < 0;
            if (decision.Time >= 0 || decision.Flows is not [])
            {
                yield return new BarrierOption(
                    new ListedPayoff([decision]),
                    Condition.Watched(Monitoring.Between(before, decision.Time)),
                    Terms with
                    {
                        IsPerPeriod = false,
                        TouchTime = isItsOwn ? Terms.TouchTime : double.PositiveInfinity,
                    });
            }

            before = decision.Time;
        }
    }

    internal override string Describe()
    {
        string paid = RebatePaid == RebateTiming.AtHit ? "the hit" : "expiry";
        string levels = (Lower, Upper) switch
        {
            (null, _) => $"rises to {Upper}",
            (_, null) => $"falls to {Lower}",
            _ => $"touches {Lower} or {Upper}",
        };
        if (Payoff is CashPayment { Amount: 0 } && !KnocksIn)
        {
            return $"One-touch of {Text.Of(Rebate)}, paid at {paid} if {On} {levels} by {Text.Of(Expiry)}, watched "
                + $"{Monitoring}{(WasTouched ? "; already touched" : "")}";
        }

        return $"{Payoff.Describe()}; {(IsPerPeriod ? "each period " : "")}{(KnocksIn ? "in" : "out")} if {On} "
            + $"{levels}, watched {Monitoring}"
            + (Rebate == 0 ? "" : $"; rebate {Text.Of(Rebate)} at {paid}")
            + (WasTouched ? "; already touched" : "");
    }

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
