using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// An option on an interest rate, which markets also quote by a volatility: a <see cref="Swaption"/> or a
/// <see cref="CapFloor"/>.
/// </summary>
public abstract class RateOption : Payoff
{
    private readonly FixedLeg[] _swaps;

    private protected RateOption(int sign, double strike, FixedLeg[] swaps, double notional)
        : base(notional)
    {
        Sign = sign;
        Strike = Guard.Rate(strike);
        _swaps = swaps;
    }

    /// <inheritdoc/>
    public sealed override double Expiry => _swaps[^1].Start;

    /// <summary>+1 if the holder pays the strike, −1 if the holder receives it.</summary>
    internal int Sign { get; }

    internal double Strike { get; }

    /// <summary>
    /// Each period is an option to enter one of these swaps at its start. A caplet is a swaption with one payment.
    /// </summary>
    internal ReadOnlySpan<FixedLeg> Swaps => _swaps;

    internal override int Periods => _swaps.Length;

    internal override int FlowCount => _swaps[0].Payments.Length + 1;

    internal override WatchedQuantity Underlying => WatchedQuantity.ParRate(_swaps[0], rolls: _swaps.Length > 1);

    internal override double ExpiryOf(int period) => _swaps[period].Start;

    /// <summary>With one curve the floating leg is worth 1 at the start less 1 at the end.</summary>
    internal override void WriteFlows(int period, Span<CashFlow> flows)
    {
        FixedLeg swap = _swaps[period];
        flows[0] = new CashFlow(swap.Start, Sign);
        for (int i = 0; i < swap.Payments.Length; i++)
        {
            flows[i + 1] = new CashFlow(
                swap.Payments[i], -Sign * (Strike * swap.Accruals[i] + (i == swap.Payments.Length - 1 ? 1 : 0)));
        }
    }
}
