using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>A European option on a zero-coupon bond that pays 1. Its underlying is that bond's price.</summary>
public sealed class BondOption : Payoff
{
    private BondOption(int sign, double strike, double expiry, double bondMaturity, double notional)
        : base(notional)
    {
        IsCall = sign > 0;
        Strike = Guard.Finite(strike);
        BondMaturity = Guard.Time(bondMaturity);
        Expiry = Guard.NotAfter(Guard.Time(expiry), bondMaturity, "the bond's maturity", nameof(expiry));
    }

    /// <inheritdoc/>
    public override double Expiry { get; }

    /// <summary>Whether it is the right to buy; else it is the right to sell.</summary>
    public bool IsCall { get; }

    /// <summary>The strike, per unit of face value.</summary>
    public double Strike { get; }

    /// <summary>When the bond pays.</summary>
    public double BondMaturity { get; }

    internal override WatchedQuantity Underlying => WatchedQuantity.BondPrice(BondMaturity);

    internal override double? StrikeLevel => Strike;

    internal override Decision[] Decisions => DecisionsIn(Decision.Room());

    private int Sign => IsCall ? 1 : -1;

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

    internal override Decision[] DecisionsIn(Decision[] room)
    {
        CashFlow[] flows = room[0].Flows;
        flows[0] = new CashFlow(Expiry, -Sign * Strike);
        flows[1] = new CashFlow(BondMaturity, Sign);
        room[0] = new Decision(Expiry, DecisionKind.Optional, flows);
        return room;
    }

    internal override string Describe() => $"{(IsCall ? "Call" : "Put")} at {Text.Of(Strike)}, expiring at "
        + $"{Text.Of(Expiry)}, on the bond that matures at {Text.Of(BondMaturity)}";
}
