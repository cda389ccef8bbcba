using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>A fixed amount paid at expiry. It has no underlying, so a barrier on it must say what it watches.</summary>
public sealed class CashPayment : Payoff
{
    private readonly double _amount;

    private CashPayment(double expiry, double amount, double notional)
        : base(notional) => (Expiry, _amount) = (Guard.Time(expiry), Guard.Finite(amount));

    /// <inheritdoc/>
    public override double Expiry { get; }

    internal override WatchedQuantity? Underlying => null;

    internal override int FlowCount => 1;

    internal override bool IsOptional => false;

    /// <summary>
    /// Pays <paramref name="amount"/> per unit notional at <paramref name="expiry"/>. Put a large size in the notional,
    /// by which the tolerance is scaled.
    /// </summary>
    /// <exception cref="ArgumentException">A number is not finite, or the expiry is negative.</exception>
    public static CashPayment At(double expiry, double amount = 1, double notional = 1) =>
        new(expiry, amount, notional);

    internal override void WriteFlows(int period, Span<CashFlow> flows) => flows[0] = new CashFlow(Expiry, _amount);
}
