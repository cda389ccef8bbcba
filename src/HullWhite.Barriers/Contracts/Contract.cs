namespace HullWhite.Barriers;

/// <summary>
/// The immutable terms of anything that can be priced: a <see cref="Payoff"/> by itself, or a
/// <see cref="BarrierOption"/>.
/// </summary>
public abstract class Contract
{
    private protected Contract()
    {
    }

    /// <summary>The expiry in years from today; for a cap or a floor, its last fixing.</summary>
    public abstract double Expiry { get; }

    /// <summary>The factor on every amount, rebates too. It is negative for a short position.</summary>
    public abstract double Notional { get; }
}
