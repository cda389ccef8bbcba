using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// A contract and what the market says it is worth: a price or a volatility. On a curve, each converts to the others.
/// </summary>
public sealed class Quote
{
    // A limit on input: above any real market, and below any volatility that is typed as a percentage.
    private const double MaxBlackVolatility = 4;

    private Quote(Contract contract, QuoteKind kind, double value, double? shift, double weight)
    {
        // A compounded rate is decided at the start of its period, but goes on moving until the end.
        Contract payoff = contract is BarrierOption option ? option.Payoff : contract;
        Horizon = payoff is CapFloor { FloatingLeg: { IsCompounded: true } leg }
            ? Math.Max(0, leg.Schedule.Ends[^1])
            : contract.Expiry;
        if (Horizon == 0 || contract.Notional == 0)
        {
            string fault = Horizon == 0 ? "expires today or has nothing left to decide" : "has a notional of 0";
            throw new ArgumentException(
                $"contract {fault}, so its price says nothing of the volatility and cannot be a quote.",
                nameof(contract));
        }

        Contract = contract;
        Kind = kind;
        Value = value;
        Shift = shift;
        Weight = Guard.Positive(weight);
    }

    /// <summary>What is quoted.</summary>
    public Contract Contract { get; }

    /// <summary>What kind of number <see cref="Value"/> is.</summary>
    public QuoteKind Kind { get; }

    /// <summary>The price or the volatility, as it was given.</summary>
    public double Value { get; }

    /// <summary>The shift of a Black volatility; null for the other kinds.</summary>
    public double? Shift { get; }

    /// <summary>In a least-squares fit, the factor on this quote's price error per unit notional.</summary>
    public double Weight { get; }

    /// <summary>The last time at which the volatility matters to the price, but for the convexity of lags.</summary>
    internal double Horizon { get; }

    /// <summary>A price, of any contract, with or without a barrier.</summary>
    /// <param name="contract">What is quoted. Its expiry must be after today.</param>
    /// <param name="price">For the whole notional, so that of a short option is negative. A bond's is dirty.</param>
    /// <param name="weight">In a least-squares fit, the factor on this quote's price error per unit notional.</param>
    /// <exception cref="ArgumentException">
    /// A number is not finite, the weight is not positive, or the expiry or the notional is zero.
    /// </exception>
    public static Quote FromPrice(Contract contract, double price, double weight = 1)
    {
        ArgumentNullException.ThrowIfNull(contract);
        return new Quote(contract, QuoteKind.Price, Guard.Finite(price), null, weight);
    }

    /// <summary>A normal (Bachelier) volatility. For a cap or a floor it is flat: the same for every period.</summary>
    /// <param name="contract">What is quoted. Its expiry must be after today.</param>
    /// <param name="volatility">A decimal: 0.0075 for 75 basis points.</param>
    /// <param name="weight">In a least-squares fit, the factor on this quote's price error per unit notional.</param>
    /// <exception cref="ArgumentException">
    /// The volatility is negative or above 0.5, the weight is not positive, or the expiry or the notional is zero.
    /// </exception>
    public static Quote FromNormalVolatility(RateOption contract, double volatility, double weight = 1)
    {
        ArgumentNullException.ThrowIfNull(contract);
        return new Quote(contract, QuoteKind.NormalVolatility, Guard.Volatility(volatility), null, weight);
    }

    /// <summary>
    /// A Black volatility of the rate plus a shift. For a cap or a floor it is flat: the same for every period.
    /// </summary>
    /// <param name="contract">What is quoted. Its expiry must be after today.</param>
    /// <param name="volatility">A decimal up to 4: 0.2 for 20%.</param>
    /// <param name="shift">Added to the forward and the strike, which must then be positive; 0 for plain Black.</param>
    /// <param name="weight">In a least-squares fit, the factor on this quote's price error per unit notional.</param>
    /// <exception cref="ArgumentException">
    /// A number is outside its bounds, or the expiry or the notional is zero.
    /// </exception>
    public static Quote FromShiftedBlackVolatility(
        RateOption contract, double volatility, double shift, double weight = 1)
    {
        ArgumentNullException.ThrowIfNull(contract);
        if (Guard.NotNegative(volatility) > MaxBlackVolatility)
        {
            throw Guard.Broken(
                nameof(volatility),
                volatility,
                $"decimals are expected (0.2 for 20%): a Black volatility must be at most {MaxBlackVolatility}");
        }

        return new Quote(contract, QuoteKind.ShiftedBlackVolatility, volatility, Checked(shift, contract), weight);
    }

    /// <summary>The price that the quote stands for on a curve, for the whole notional.</summary>
    /// <exception cref="ArgumentException">
    /// A shifted forward rate is not positive, or the curve has no projection for the contract's index.
    /// </exception>
    public double Price(DiscountCurve curve)
    {
        ArgumentNullException.ThrowIfNull(curve);
        if (Kind == QuoteKind.Price)
        {
            return Value;
        }

        VolatilityScale scale = ScaleOn(curve, Shift);
        return Contract.Notional * (scale.Intrinsic + scale.TimeValue(Value));
    }

    /// <summary>
    /// The normal volatility that gives the quote's price on a curve; for a cap or a floor, the flat one. It is 0 for a
    /// price that is the intrinsic value, to rounding.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The price is below the intrinsic value, or needs a volatility above 0.5.
    /// </exception>
    /// <exception cref="InvalidOperationException">The contract is not a <see cref="RateOption"/>.</exception>
    public double NormalVolatility(DiscountCurve curve) => Converted(curve, null);

    /// <summary>
    /// The Black volatility of the rate plus a shift that gives the quote's price on a curve; for a cap or a floor, the
    /// flat one. It is 0 for a price that is the intrinsic value, to rounding.
    /// </summary>
    /// <param name="curve">Today's discount curve.</param>
    /// <param name="shift">Added to the forward and the strike, which must then be positive; 0 for plain Black.</param>
    /// <exception cref="ArgumentException">
    /// The shift is too small, or the price is below the intrinsic value or above what any volatility gives.
    /// </exception>
    /// <exception cref="InvalidOperationException">The contract is not a <see cref="RateOption"/>.</exception>
    public double ShiftedBlackVolatility(DiscountCurve curve, double shift) =>
        Converted(curve, Checked(shift, AsRateOption()));

    /// <summary>The number, its kind and the contract.</summary>
    public override string ToString() =>
        $"{Figure()} for {Contract}" + (Weight == 1 ? "" : $", weight {Text.Of(Weight)}");

    /// <summary>The number and its kind, for messages.</summary>
    internal string Figure() => Kind switch
    {
        QuoteKind.Price => $"a price of {Text.Of(Value)}",
        QuoteKind.NormalVolatility => $"a normal volatility of {Text.Of(Value)}",
        _ => $"a Black volatility of {Text.Of(Value)} with shift {Text.Of(Shift ?? 0)}",
    };

    internal VolatilityScale ScaleOn(DiscountCurve curve, double? shift) => new(AsRateOption(), curve, shift);

    /// <summary>Per unit notional. A volatility's does not pass through a price, which could round it away.</summary>
    internal double TimeValue(DiscountCurve curve) => Kind == QuoteKind.Price
        ? ScaleOn(curve, null).TimeValueIn(Value / Contract.Notional)
        : ScaleOn(curve, Shift).TimeValue(Value);

    private static double Checked(double shift, RateOption contract)
    {
        MarketFormulas.Shifted(contract.Strike, "strike", Guard.Rate(shift));
        return shift;
    }

    private RateOption AsRateOption() => Contract as RateOption ?? throw new InvalidOperationException(
        "Only a swaption, a cap or a floor without a barrier has a market volatility, but this quote is for "
        + $"a {Contract.GetType().Name}. Calibrator.ImpliedVolatility gives the model's volatility for any contract.");

    private double Converted(DiscountCurve curve, double? shift)
    {
        ArgumentNullException.ThrowIfNull(curve);
        if (Kind != QuoteKind.Price && shift == Shift)
        {
            return Value;
        }

        VolatilityScale scale = ScaleOn(curve, shift);
        double timeValue = TimeValue(curve);
        double volatility = scale.Volatility(timeValue);
        if (!double.IsNaN(volatility))
        {
            return volatility;
        }

        string ends = $"{Text.Of(Contract.Notional * scale.Intrinsic)}, the intrinsic value, and "
            + Text.Of(Contract.Notional * (scale.Intrinsic + scale.Most));
        string limit = shift is { } added
            ? $"the limit of Black's formula with shift {Text.Of(added)}"
            : $"the price at a normal volatility of {Text.Of(Guard.MaxVolatility)}";
        throw Guard.Broken("price", Price(curve), $"it must lie between {ends}, {limit}");
    }
}
