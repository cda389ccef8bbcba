using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// A bond with a fixed coupon, which may be callable, puttable and already in issue. Its price is today's value of all
/// that it pays after settlement; <see cref="BarrierPricer.PriceBond"/> gives its clean and dirty prices. On an early
/// redemption, a coupon that is due by then is paid too. Once notice is given, all other rights lapse; if both parties
/// choose at one time, the holder has the last word.
/// </summary>
public sealed class CouponBond : Contract
{
    private CouponBond(double coupon, CouponSchedule schedule, double notional)
    {
        ArgumentNullException.ThrowIfNull(schedule);
        Coupon = Guard.Rate(coupon);
        Schedule = schedule;
        Notional = Guard.Finite(notional);
        if (Maturity <= 0)
        {
            throw new ArgumentException(
                FormattableString.Invariant($"schedule is last paid at {Maturity}, but that must be after today."),
                nameof(schedule));
        }
    }

    private CouponBond(CouponBond other)
        : this(other.Coupon, other.Schedule, other.Notional)
    {
        Calls = other.Calls;
        Puts = other.Puts;
        SettlementTime = other.SettlementTime;
        Spread = other.Spread;
    }

    /// <inheritdoc/>
    public override double Expiry => Payments.Expiry;

    /// <inheritdoc/>
    public override double Notional { get; }

    /// <summary>The coupon, a yearly rate.</summary>
    public double Coupon { get; }

    /// <summary>The coupon periods.</summary>
    public CouponSchedule Schedule { get; }

    /// <summary>When the issuer may redeem it, if ever.</summary>
    public ExerciseSchedule? Calls { get; private init; }

    /// <summary>When the holder may have it redeemed, if ever.</summary>
    public ExerciseSchedule? Puts { get; private init; }

    /// <summary>When it is delivered, in years from today.</summary>
    public double SettlementTime { get; private init; }

    /// <summary>The spread at which it is discounted.</summary>
    public double Spread { get; private init; }

    internal override Payoff Payments => field ??= new ListedPayoff(MakeDecisions());

    /// <summary>A notional that accretes is paid for by the holder.</summary>
    internal override bool IsOneSigned => Array.TrueForAll(FlowsAfter(SettlementTime), flow => flow.Amount >= 0);

    internal double Maturity => Schedule[Schedule.Count - 1].Payment;

    /// <summary>
    /// Pays the coupon on each period's notional, and repays the notional as it falls and at the end.
    /// </summary>
    /// <param name="coupon">A yearly rate, as a decimal. It may be zero or negative.</param>
    /// <param name="schedule">The periods. Interest accrues over each in proportion to time.</param>
    /// <param name="notional">The face value.</param>
    /// <exception cref="ArgumentException">
    /// A number is not finite, the coupon is a percentage, or the bond has matured.
    /// </exception>
    public static CouponBond Fixed(double coupon, CouponSchedule schedule, double notional = 1) =>
        new(coupon, schedule, notional);

    /// <summary>The same bond, which the issuer may redeem early.</summary>
    /// <exception cref="ArgumentException">A redemption is after the last payment.</exception>
    public CouponBond WithCalls(ExerciseSchedule calls) => new(this) { Calls = InLife(calls, nameof(calls)) };

    /// <summary>The same bond, which the holder may have redeemed early.</summary>
    /// <exception cref="ArgumentException">A redemption is after the last payment.</exception>
    public CouponBond WithPuts(ExerciseSchedule puts) => new(this) { Puts = InLife(puts, nameof(puts)) };

    /// <summary>
    /// The same bond, delivered at a later time than today. Payments up to then stay with the seller, and redemptions
    /// before then are left out.
    /// </summary>
    /// <exception cref="ArgumentException">The time is negative, or not before the last payment.</exception>
    public CouponBond WithSettlement(double time) => Guard.Time(time) < Maturity - Rounding.SameTime
        ? new(this) { SettlementTime = time }
        : throw Guard.Broken(nameof(time), time, $"it must be before the last payment, {Maturity}");

    /// <summary>
    /// The same bond with each payment at a time t discounted by a further exp(−spread·t), as for its credit. Both
    /// parties choose by those values.
    /// </summary>
    /// <exception cref="ArgumentException">The spread is not finite, or is a percentage.</exception>
    public CouponBond WithSpread(double spread) => new(this) { Spread = Guard.Rate(spread) };

    internal override string Describe() => $"Bond of {Text.Of(Coupon)} over {Schedule}"
        + (Calls is null ? "" : $"; callable {Calls}") + (Puts is null ? "" : $"; puttable {Puts}")
        + (SettlementTime == 0 ? "" : $"; settled at {Text.Of(SettlementTime)}")
        + (Spread == 0 ? "" : $"; spread {Text.Of(Spread)}");

    /// <summary>What a buyer at a time receives, by time. The last is the final repayment, whatever the time.</summary>
    internal CashFlow[] FlowsAfter(double time)
    {
        List<CashFlow> flows = [];
        for (int i = FirstAfter(time); i < Schedule.Count; i++)
        {
            double repaid = i + 1 < Schedule.Count ? Schedule[i].Notional - Schedule[i + 1].Notional : 0;
            flows.Add(new CashFlow(Schedule[i].Payment, Schedule[i].Coupon(Coupon).Amount + repaid));
        }

        return [.. flows, new CashFlow(Maturity, Outstanding(Maturity))];
    }

    internal double Outstanding(double time) => Schedule[Math.Min(FirstAfter(time), Schedule.Count - 1)].Notional;

    /// <summary>The interest that has been earned by a time and is paid later.</summary>
    internal double Accrued(double time)
    {
        double accrued = 0;
        for (int i = FirstAfter(time); i < Schedule.Count && Schedule[i] is var period && period.Start < time; i++)
        {
            accrued += period.Coupon(Coupon).Amount * Math.Min(1, (time - period.Start) / (period.End - period.Start));
        }

        return accrued;
    }

    /// <summary>All that is paid for the bond at a time, at a price per unit of the face value outstanding.</summary>
    internal double Invoice(double time, double price, BondPriceKind kind) =>
        price * Outstanding(time) + (kind == BondPriceKind.Clean ? Accrued(time) : 0);

    private int FirstAfter(double time) =>
        Search.FirstIndex(Schedule.Count, i => Schedule[i].Payment > time + Rounding.SameTime);

    private ExerciseSchedule InLife(ExerciseSchedule rights, string name)
    {
        ArgumentNullException.ThrowIfNull(rights, name);
        return rights.Times[^1] <= Maturity + Rounding.SameTime ? rights : throw Guard.Invalid(
            name, $"has a redemption at {rights.Times[^1]}", $"none may be after the bond's last payment, {Maturity}");
    }

    private Decision[] MakeDecisions()
    {
        CashFlow Discounted(CashFlow flow) => flow.Times(Math.Exp(-Spread * flow.Time));
        CashFlow[] flows = Array.ConvertAll(FlowsAfter(SettlementTime), Discounted);
        double[] times = [.. flows.Select(flow => flow.Time).Take(flows.Length - 1)];
        (Decision Offer, int Spared)[] rights =
        [
            .. Rights(Puts, DecisionKind.HoldersRight).Concat(Rights(Calls, DecisionKind.CounterpartysRight))
                .OrderBy(right => right.Time)
                .Select(right => (
                    right with { Flows = [Discounted(right.Flows[0])] },
                    Search.CountBefore(times, right.Flows[0].Time + Rounding.SameTime))),
        ];

        // A right that can cancel one flow can cancel every later one.
        var counted = new double[flows.Length];
        foreach ((Decision offer, int spared) in rights)
        {
            counted[spared] = offer.Time;
        }

        for (int i = 1; i < counted.Length; i++)
        {
            counted[i] = Math.Max(counted[i], counted[i - 1]);
        }

        return Cancellations.Of([.. counted.Zip(flows)], rights);
    }

    private IEnumerable<Decision> Rights(ExerciseSchedule? rights, DecisionKind kind)
    {
        if (rights is not { Times: var times, Prices: var prices, NoticeTimes: var notices })
        {
            return [];
        }

        // A call within rounding of a put is decided with it, so that the holder has the last word.
        double[] puts = [.. Puts?.NoticeTimes ?? []];
        return Enumerable.Range(0, times.Count)
            .Where(i => notices[i] >= 0 && times[i] >= SettlementTime - Rounding.SameTime)
            .Select(i => new Decision(
                Search.SameInstant(puts, notices[i]) ?? notices[i],
                kind,
                [new(times[i], Invoice(times[i], prices[i], rights.Kind))]));
    }
}
