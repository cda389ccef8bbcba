using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// Turns a flat market volatility into an option's time value per unit notional, and back. It is shifted Black if there
/// is a shift, and else normal.
/// </summary>
internal sealed class VolatilityScale
{
    // Derived: at this Black volatility an option of an hour or more is worth its upper bound, to rounding.
    private const double EndlessBlack = 1e4;

    // Derived: this many halvings take the largest volatility to one at which any time value underflows or is rounding.
    private const int MostHalvings = 200;

    private readonly (double Annuity, double Forward, double Years)[] _periods;
    private readonly double _strike;
    private readonly double? _shift;

    // The rounding in the intrinsic value, which comes from differences of discount factors.
    private readonly double _noise;

    public VolatilityScale(RateOption option, DiscountCurve curve, double? shift)
    {
        QuotedRate[] rates = [.. option.Rates];
        _periods = Array.ConvertAll(rates, rate => PeriodOf(rate, curve));
        _strike = option.Strike;
        _shift = shift;
        Intrinsic = _periods.Sum(period => period.Annuity * Math.Max(option.Sign * (period.Forward - _strike), 0));
        double squares = rates.Sum(rate => rate.Floating.Max(flow => flow.Amount * flow.Amount));
        _noise = Intrinsic > 0 ? Rounding.Chain * Math.Sqrt(squares) : 0;
    }

    public double Intrinsic { get; }

    /// <summary>The time value at the largest volatility.</summary>
    public double Most => TimeValue(Largest);

    private double Largest => _shift is null ? Guard.MaxVolatility : EndlessBlack;

    public double TimeValue(double volatility) =>
        _periods.Sum(period => period.Annuity * TimeValue(period.Forward, volatility * Math.Sqrt(period.Years)));

    /// <summary>The time value in a price; 0 if it is lost in rounding.</summary>
    public double TimeValueIn(double price) => Math.Abs(price - Intrinsic) <= _noise ? 0 : price - Intrinsic;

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

    private static (double Annuity, double Forward, double Years) PeriodOf(QuotedRate rate, DiscountCurve curve)
    {
        double Grown(CashFlow flow) => flow.Growth is { } growth && curve.ProjectionOf(growth.Index) is var projection
            ? projection.Discount(growth.Start) / projection.Discount(growth.End)
            : 1;
        double ValueOf(CashFlow flow) => flow.Amount * curve.Discount(flow.Time) * Grown(flow);
        double annuity = rate.Annuity.Sum(ValueOf);
        return (annuity, rate.Floating.Sum(ValueOf) / annuity, rate.Time);
    }

    private double TimeValue(double forward, double deviation) => deviation == 0 ? 0
        : _shift is { } shift ? MarketFormulas.ShiftedBlack(forward, _strike, deviation, shift)
        : MarketFormulas.Normal(forward, _strike, deviation);
}
