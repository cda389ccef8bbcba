using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// An option on an interest rate, which markets also quote by a volatility: a <see cref="Swaption"/> or a
/// <see cref="CapFloor"/>.
/// </summary>
public abstract class RateOption : Payoff
{
    private protected RateOption(int sign, double strike, double notional)
        : base(notional)
    {
        Sign = sign;
        Strike = Guard.Rate(strike);
    }

    /// <inheritdoc/>
    public sealed override double Expiry => LastDecisionTime;

    /// <summary>The strike, a decimal.</summary>
    public double Strike { get; }

    /// <summary>Whether it is a call on the rate: a cap or a payer. Else it is a floor or a receiver.</summary>
    public bool IsCall => Sign > 0;

    /// <summary>+1 if the holder pays the strike, −1 if the holder receives it.</summary>
    internal int Sign { get; }

    internal sealed override double? StrikeLevel => Strike;

    /// <summary>The rate of each period that is still to be paid, as a market formula sees it.</summary>
    internal abstract IEnumerable<QuotedRate> Rates { get; }
}

/// <summary>A forward rate: what a floating leg is worth, over what a fixed rate of 1 is worth.</summary>
/// <param name="Time">The years of volatility that it has ahead.</param>
/// <param name="Floating">The floating leg, with its spread.</param>
/// <param name="Annuity">A fixed rate of 1.</param>
internal readonly record struct QuotedRate(double Time, CashFlow[] Floating, CashFlow[] Annuity);
