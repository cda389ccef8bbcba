using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>A fixed amount paid at expiry. It has no underlying, so a barrier on it must say what it watches.</summary>
public sealed class CashPayment : Payoff
{
    private CashPayment(double expiry, double amount, double notional)
        : base(notional)
    {
        Expiry = Guard.Time(expiry);
        Amount = Guard.Finite(amount);
    }

    /// <inheritdoc/>
    public override double Expiry { get; }

    /// <summary>What is paid, per unit notional.</summary>
    public double Amount { get; }

    internal override WatchedQuantity? Underlying => null;

    internal override Decision[] Decisions => [Decision.Certain(Expiry, new CashFlow(Expiry, Amount))];

    internal override bool IsOneSigned => Amount >= 0;

    /// <summary>
    /// Pays <paramref name="amount"/> per unit notional at <paramref name="expiry"/>. Put a large size in the notional,
    /// by which the tolerance is scaled.
    /// </summary>
    /// <exception cref="ArgumentException">A number is not finite, or the expiry is negative.</exception>
    public static CashPayment At(double expiry, double amount = 1, double notional = 1) =>
        new(expiry, amount, notional);

    internal override string Describe() => $"Payment of {Text.Of(Amount)} at {Text.Of(Expiry)}";
}
