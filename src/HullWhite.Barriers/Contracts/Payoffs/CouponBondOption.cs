using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// A European option on a coupon bond. A coupon on or before the expiry date stays with the seller; the final repayment
/// is always delivered. The underlying is the value of the delivered payments, which is a dirty price.
/// </summary>
public sealed class CouponBondOption : Payoff
{
    private readonly CashFlow[] _delivered;

    private CouponBondOption(int sign, double strike, double expiry, CashFlow[] delivered, double notional)
        : base(notional)
    {
        _delivered = delivered;
        IsCall = sign > 0;
        StrikeLevel = strike;
        Strike = strike;
        Expiry = expiry;
        CashFlow[] flows = [new CashFlow(expiry, -strike), .. delivered];
        Decisions = [new Decision(expiry, DecisionKind.Optional, Array.ConvertAll(flows, flow => flow.Times(sign)))];
    }

    /// <inheritdoc/>
    public override double Expiry { get; }

    /// <summary>Whether it is the right to buy; else it is the right to sell.</summary>
    public bool IsCall { get; }

    /// <summary>The strike as it was given.</summary>
    public double Strike { get; private init; }

    /// <summary>Whether accrued interest is paid on top of the strike.</summary>
    public BondPriceKind StrikeKind { get; private init; } = BondPriceKind.Dirty;

    /// <summary>The times of the payments that are delivered.</summary>
    public IReadOnlyList<double> PaymentTimes => [.. _delivered.Select(flow => flow.Time)];

    /// <summary>The payments that are delivered, per unit notional.</summary>
    public IReadOnlyList<double> Amounts => [.. _delivered.Select(flow => flow.Amount)];

    internal override Decision[] Decisions { get; }

    internal override double? StrikeLevel { get; }

    /// <summary>A bond whose last payment is not positive has no price that falls as rates rise.</summary>
    internal override WatchedQuantity? Underlying =>
        _delivered[^1].Amount > 0 ? WatchedQuantity.ValueOf(_delivered) : null;

    /// <summary>The right to buy a bond at expiry. Its notional and its spread are the bond's.</summary>
    /// <param name="bond">A bond with no calls or puts.</param>
    /// <param name="strike">A price per unit of the face value outstanding.</param>
    /// <param name="expiry">Years from today; from 0 to the last payment.</param>
    /// <param name="kind">Whether the interest accrued at expiry is paid on top of the strike.</param>
    /// <exception cref="ArgumentException">
    /// The bond has calls or puts, the strike is not positive or is above 10, or the expiry is outside the bond's life.
    /// </exception>
    public static CouponBondOption CallOn(
        CouponBond bond, double strike, double expiry, BondPriceKind kind = BondPriceKind.Clean) =>
        OnBond(1, bond, strike, expiry, kind);

    /// <summary>The right to sell a bond at expiry. Its notional and its spread are the bond's.</summary>
    /// <inheritdoc cref="CallOn"/>
    public static CouponBondOption PutOn(
        CouponBond bond, double strike, double expiry, BondPriceKind kind = BondPriceKind.Clean) =>
        OnBond(-1, bond, strike, expiry, kind);

    /// <summary>The right to buy the payments for the strike at expiry, with no accrued interest added.</summary>
    /// <param name="strike">A price, in the units of the amounts.</param>
    /// <param name="expiry">Years from today; from 0 to the last payment.</param>
    /// <param name="paymentTimes">Increasing times of the bond's payments.</param>
    /// <param name="amounts">Each payment per unit notional, of any sign; the last includes the redemption.</param>
    /// <param name="notional">The face value.</param>
    /// <exception cref="ArgumentException">
    /// A number is not finite, the times are not increasing, the lengths differ, or the expiry is after the last
    /// payment.
    /// </exception>
    public static CouponBondOption Call(
        double strike,
        double expiry,
        IEnumerable<double> paymentTimes,
        IEnumerable<double> amounts,
        double notional = 1) =>
        OnPayments(1, strike, expiry, paymentTimes, amounts, notional);

    /// <summary>The right to sell the payments for the strike at expiry, with no accrued interest added.</summary>
    /// <inheritdoc cref="Call"/>
    public static CouponBondOption Put(
        double strike,
        double expiry,
        IEnumerable<double> paymentTimes,
        IEnumerable<double> amounts,
        double notional = 1) =>
        OnPayments(-1, strike, expiry, paymentTimes, amounts, notional);

    internal override string Describe() =>
        $"{(IsCall ? "Call" : "Put")} at {Text.Of(Strike)}{(StrikeKind == BondPriceKind.Clean ? " clean" : "")}, "
        + $"expiring at {Text.Of(Expiry)}, on payments of {Text.Of([.. Amounts])} at {Text.Of([.. PaymentTimes])}";

    private static CouponBondOption OnPayments(
        int sign,
        double strike,
        double expiry,
        IEnumerable<double> paymentTimes,
        IEnumerable<double> amounts,
        double notional)
    {
        double[] times = Guard.ExactTimes(paymentTimes), sizes = Guard.Values(amounts, times.Length, Guard.Finite);
        expiry = Guard.NotAfter(Guard.Time(expiry), times[^1], "the bond's maturity", nameof(expiry));
        IEnumerable<CashFlow> delivered = times.Zip(sizes, (time, size) => new CashFlow(time, size))
            .Where(flow => flow.Time > expiry + Rounding.SameTime || flow.Time == times[^1]);
        return new CouponBondOption(sign, Guard.Finite(strike), expiry, [.. delivered], notional);
    }

    private static CouponBondOption OnBond(int sign, CouponBond bond, double strike, double expiry, BondPriceKind kind)
    {
        ArgumentNullException.ThrowIfNull(bond);
        if ((bond.Calls ?? bond.Puts) is not null)
        {
            throw new ArgumentException("bond has calls or puts, but an option needs a bond without.", nameof(bond));
        }

        expiry = Guard.NotAfter(Guard.Time(expiry), bond.Maturity, "the bond's maturity", nameof(expiry));
        double paid = bond.Invoice(expiry, ExerciseSchedule.PerUnitOfFace(strike, nameof(strike)), Guard.Defined(kind));
        IEnumerable<CashFlow> delivered =
            bond.FlowsAfter(expiry).Select(flow => flow.Times(Math.Exp(-bond.Spread * (flow.Time - expiry))));
        return new CouponBondOption(sign, paid, expiry, CashFlow.Netted(delivered), bond.Notional)
        {
            Strike = strike,
            StrikeKind = kind,
        };
    }
}
