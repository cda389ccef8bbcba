using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>A contract and what the market says it is worth. The factory that makes it says what kind of number that is.</summary>
public sealed class Quote
{
    private const double MaxBlackVolatility = 4;
    private readonly Func<DiscountCurve, double> _unitPrice;

    private Quote(Contract contract, double weight, Func<DiscountCurve, double> unitPrice)
    {
        if (contract.Expiry == 0 || contract.Notional == 0)
        {
            throw Guard.Broken(contract.Expiry == 0 ? "contract(expiry)" : "contract(notional)", 0, $"a quote needs it to be other than zero, or its price says nothing of the volatility");
        }

        (Contract, Weight, _unitPrice) = (contract, Guard.Positive(weight), unitPrice);
    }

    /// <summary>What is quoted.</summary>
    public Contract Contract { get; }

    internal double Weight { get; }

    /// <summary>A price, of any contract, with or without a barrier.</summary>
    /// <param name="contract">What is quoted. Its expiry must be after today.</param>
    /// <param name="price">For the whole notional.</param>
    /// <param name="weight">In a least-squares fit, the factor on this quote's price error per unit notional.</param>
    /// <exception cref="ArgumentException">A number is not finite, the weight is not positive, or the expiry or the notional is zero.</exception>
    public static Quote FromPrice(Contract contract, double price, double weight = 1)
    {
        ArgumentNullException.ThrowIfNull(contract);
        Guard.Finite(price);
        return new Quote(contract, weight, _ => price / contract.Notional);
    }

    /// <summary>A normal (Bachelier) volatility. For a cap or a floor it is flat: the same for every period.</summary>
    /// <param name="contract">What is quoted. Its expiry must be after today.</param>
    /// <param name="volatility">A decimal: 0.0075 for 75 basis points.</param>
    /// <param name="weight">In a least-squares fit, the factor on this quote's price error per unit notional.</param>
    /// <exception cref="ArgumentException">The volatility is negative or above 0.5, the weight is not positive, or the expiry or the notional is zero.</exception>
    public static Quote FromNormalVolatility(RateOption contract, double volatility, double weight = 1)
    {
        ArgumentNullException.ThrowIfNull(contract);
        Guard.Volatility(volatility);
        return new Quote(contract, weight, curve => MarketFormulas.Normal(contract, curve, volatility));
    }

    /// <summary>A Black volatility of the rate plus a shift. For a cap or a floor it is flat: the same for every period.</summary>
    /// <param name="contract">What is quoted. Its expiry must be after today.</param>
    /// <param name="volatility">A decimal up to 4: 0.2 for 20%.</param>
    /// <param name="shift">Added to the forward and the strike, which must then be positive; 0 for plain Black.</param>
    /// <param name="weight">In a least-squares fit, the factor on this quote's price error per unit notional.</param>
    /// <exception cref="ArgumentException">A number is outside its bounds, or the expiry or the notional is zero.</exception>
    public static Quote FromShiftedBlackVolatility(RateOption contract, double volatility, double shift, double weight = 1)
    {
        ArgumentNullException.ThrowIfNull(contract);
        if (Guard.NotNegative(volatility) > MaxBlackVolatility)
        {
            throw Guard.Broken(nameof(volatility), volatility, $"decimals are expected (0.2 for 20%): a Black volatility must be at most {MaxBlackVolatility}");
        }

        MarketFormulas.Shifted(contract.Strike, $"strike", Guard.Rate(shift));
        return new Quote(contract, weight, curve => MarketFormulas.ShiftedBlack(contract, curve, volatility, shift));
    }

    /// <summary>The price that the quote stands for on a curve, for the whole notional.</summary>
    /// <exception cref="ArgumentException">A shifted forward rate is not positive.</exception>
    public double Price(DiscountCurve curve)
    {
        ArgumentNullException.ThrowIfNull(curve);
        return Contract.Notional * _unitPrice(curve);
    }
}
