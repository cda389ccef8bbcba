using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// The immutable terms of anything that can be priced: a <see cref="Payoff"/> by itself, a
/// <see cref="BarrierOption"/>, or a <see cref="CouponBond"/>.
/// </summary>
public abstract class Contract
{
    private protected Contract()
    {
    }

    /// <summary>
    /// The last time at which anything is decided, in years from today: an option's expiry, the last fixing of a cap or
    /// a swap, or the last notice of exercise. It is 0 if nothing is left to decide.
    /// </summary>
    public abstract double Expiry { get; }

    /// <summary>The factor on every amount, rebates too. It is negative for a short position.</summary>
    public abstract double Notional { get; }

    /// <summary>What it pays if there is no barrier.</summary>
    internal abstract Payoff Payments { get; }

    /// <summary>Whether its value per unit notional cannot be negative.</summary>
    internal abstract bool IsOneSigned { get; }

    /// <summary>The last time at which it needs the model.</summary>
    internal virtual double LastTime => Payments.LastTime;

    /// <summary>The terms in words.</summary>
    public sealed override string ToString() => Describe() + (Notional == 1 ? "" : $"; notional {Text.Of(Notional)}");

    /// <summary>The terms but for the notional.</summary>
    internal abstract string Describe();
}
