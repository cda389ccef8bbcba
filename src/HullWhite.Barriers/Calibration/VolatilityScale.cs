using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// Reads an option's time value per unit notional as a market volatility: shifted Black if there is a shift, and else
/// normal.
/// </summary>
internal sealed class VolatilityScale(RateOption option, DiscountCurve curve, double? shift)
{
    // Derived: at this Black volatility an option of an hour or more is worth its upper bound, to rounding.
    private const double EndlessBlack = 1e4;

    // Derived: this many halvings take the largest volatility to one at which any time value underflows or is rounding.
    private const int MostHalvings = 200;

    public double Intrinsic { get; } = MarketFormulas.Intrinsic(option, curve);

    /// <summary>The time value at the largest volatility.</summary>
    public double Most => TimeValue(Largest);

    /// <summary>The rounding in the intrinsic value, which comes from differences of discount factors.</summary>
    public double Noise => Intrinsic > 0 ? Rounding.Chain * Math.Sqrt(option.Decisions.Length) : 0;

    private double Largest => shift is null ? Guard.MaxVolatility : EndlessBlack;

    public double TimeValue(double volatility) =>
        volatility == 0 ? 0 : MarketFormulas.TimeValue(option, curve, volatility, shift);

    /// <summary>The time value in a price; 0 if it is lost in rounding.</summary>
    public double TimeValueIn(double price) => Math.Abs(price - Intrinsic) <= Noise ? 0 : price - Intrinsic;

    /// <summary>
    /// NaN if no volatility gives the time value. Bisection only compares values, so it is as good where they are
    /// 1e-200 as at the money.
    /// </summary>
    public double Volatility(double timeValue)
    {
        if (!(timeValue > 0 && timeValue < Most))
        {
            return timeValue == 0 ? 0 : double.NaN;
        }

        double Halved(int times) => Largest * Math.Pow(0.5, times);
        double low = Halved(Search.FirstIndex(MostHalvings, times => TimeValue(Halved(times)) < timeValue));
        return low * Search.FirstTrue(factor => TimeValue(low * factor) >= timeValue, 1, 2);
    }
}
