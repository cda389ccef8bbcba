using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// A European option on a coupon bond. A coupon on or before the expiry date stays with the seller; the last payment is
/// always delivered. The strike is paid in full, with no accrued interest added. The underlying is the value of the
/// delivered payments.
/// </summary>
public sealed class CouponBondOption : Payoff
{
    private readonly int _sign;
    private readonly double _strike;
    private readonly CashFlow[] _delivered;

    private CouponBondOption(
        int sign,
        double strike,
        double expiry,
        IEnumerable<double> paymentTimes,
        IEnumerable<double> amounts,
        double notional)
        : base(notional)
    {
        _sign = sign;
        _strike = Guard.Finite(strike);
        double[] times = Guard.Times(paymentTimes), sizes = Guard.Values(amounts, times.Length, Guard.NotNegative);
        Expiry = Guard.NotAfter(Guard.Time(expiry), times[^1], "the bond's maturity", nameof(expiry));
        Guard.Positive(sizes[^1], "amounts[^1]");
        _delivered =
        [
            .. times.Zip(sizes, (time, size) => new CashFlow(time, size))
                .Where(flow => flow.Time > expiry + Rounding.SameTime || flow.Time == times[^1]),
        ];
    }

    /// <inheritdoc/>
    public override double Expiry { get; }

    internal override WatchedQuantity Underlying => WatchedQuantity.ValueOf(_delivered);

    internal override int FlowCount => _delivered.Length + 1;

    /// <summary>The right to buy the bond for the strike at expiry.</summary>
    /// <param name="strike">A price, in the units of the amounts.</param>
    /// <param name="expiry">Years from today; from 0 to the last payment.</param>
    /// <param name="paymentTimes">Increasing times of the bond's payments.</param>
    /// <param name="amounts">Each payment per unit notional; the last includes the redemption.</param>
    /// <param name="notional">The face value.</param>
    /// <exception cref="ArgumentException">
    /// A number is not finite, an amount is negative, the times are not increasing, the lengths differ, or the expiry
    /// is after the last payment.
    /// </exception>
    public static CouponBondOption Call(
        double strike,
        double expiry,
        IEnumerable<double> paymentTimes,
        IEnumerable<double> amounts,
        double notional = 1) =>
        new(1, strike, expiry, paymentTimes, amounts, notional);

    /// <summary>The right to sell the bond for the strike at expiry.</summary>
    /// <inheritdoc cref="Call"/>
    public static CouponBondOption Put(
        double strike,
        double expiry,
        IEnumerable<double> paymentTimes,
        IEnumerable<double> amounts,
        double notional = 1) =>
        new(-1, strike, expiry, paymentTimes, amounts, notional);

    internal override void WriteFlows(int period, Span<CashFlow> flows)
    {
        flows[0] = new CashFlow(Expiry, -_sign * _strike);
        for (int i = 0; i < _delivered.Length; i++)
        {
            flows[i + 1] = _delivered[i] with { Amount = _sign * _delivered[i].Amount };
        }
    }
}
