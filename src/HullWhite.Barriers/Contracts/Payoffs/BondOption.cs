using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>A European option on a zero-coupon bond that pays 1. Its underlying is that bond's price.</summary>
public sealed class BondOption : Payoff
{
    private readonly int _sign;
    private readonly double _strike;
    private readonly double _maturity;

    private BondOption(int sign, double strike, double expiry, double bondMaturity, double notional)
        : base(notional)
    {
        _sign = sign;
        _strike = Guard.Finite(strike);
        _maturity = Guard.Time(bondMaturity);
        Expiry = Guard.NotAfter(Guard.Time(expiry), bondMaturity, "the bond's maturity", nameof(expiry));
    }

    /// <inheritdoc/>
    public override double Expiry { get; }

    internal override WatchedQuantity Underlying => WatchedQuantity.BondPrice(_maturity);

    internal override int FlowCount => 2;

    /// <summary>The right to buy the bond for the strike at expiry.</summary>
    /// <param name="strike">A price per unit of face value. It may be zero or negative.</param>
    /// <param name="expiry">Years from today; from 0 to the bond's maturity.</param>
    /// <param name="bondMaturity">Years from today.</param>
    /// <param name="notional">The face value.</param>
    /// <exception cref="ArgumentException">
    /// A number is not finite, or the expiry is negative or after the bond's maturity.
    /// </exception>
    public static BondOption Call(double strike, double expiry, double bondMaturity, double notional = 1) =>
        new(1, strike, expiry, bondMaturity, notional);

    /// <summary>The right to sell the bond for the strike at expiry.</summary>
    /// <inheritdoc cref="Call"/>
    public static BondOption Put(double strike, double expiry, double bondMaturity, double notional = 1) =>
        new(-1, strike, expiry, bondMaturity, notional);

    internal override void WriteFlows(int period, Span<CashFlow> flows)
    {
        flows[0] = new(Expiry, -_sign * _strike);
        flows[1] = new(_maturity, _sign);
    }
}
