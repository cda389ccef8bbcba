using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// The formulas by which markets turn a volatility into a price per unit notional: annuity × an option on the forward
/// rate, for each period. A price is its intrinsic value plus its time value, which keeps its digits far from the
/// money. A shift means Black's formula, and none the normal one.
/// </summary>
internal static class MarketFormulas
{
    public static double Intrinsic(RateOption option, DiscountCurve curve) => Sum(option, curve, 0, (_, _, _) => 0);

    /// <summary>Periods that are already fixed add the same to both sums.</summary>
    public static double TimeValue(RateOption option, DiscountCurve curve, double volatility, double? shift)
    {
        double OfPeriod(double forward, double deviation, double start) => shift is { } added
            ? Black(Shifted(forward, $"forward rate from time {start}", added), option.Strike + added, deviation)
            : Normal(forward - option.Strike, deviation);
        return Sum(option, curve, volatility, OfPeriod) - Sum(option, curve, volatility, (_, _, _) => 0);
    }

    public static double Shifted(double rate, FormattableString what, double shift) => rate + shift > 0
        ? rate + shift
        : throw Guard.Broken(nameof(shift), shift, $"it must make the {what}, {rate}, positive");

    /// <summary>s·(n(z) − z·N(−z)), with s = σ√T and z = |F − K|/s.</summary>
    private static double Normal(double distance, double deviation)
    {
        double z = Math.Abs(distance) / deviation;
        return deviation * Gaussian.Density(z) - Math.Abs(distance) * Gaussian.Distribution(-z);
    }

    /// <summary>L·N(d) − H·N(d − s), with L the lower of F and K, H the higher, and d = ln(L/H)/s + s/2.</summary>
    private static double Black(double forward, double strike, double deviation)
    {
        double low = Math.Min(forward, strike);
        double high = Math.Max(forward, strike);
        double d = Math.Log(low / high) / deviation + 0.5 * deviation;
        return low * Gaussian.Distribution(d) - high * Gaussian.Distribution(d - deviation);
    }

    private static double Sum(RateOption option, DiscountCurve curve, double volatility, Func<double, double, double, double> undiscounted)
    {
        double price = 0;
        foreach (QuotedRate rate in option.Rates)
        {
            double annuity = ValueOf(rate.Annuity), forward = ValueOf(rate.Floating) / annuity;
            double deviation = volatility * Math.Sqrt(rate.Time);
            price += annuity * (deviation > 0
                ? undiscounted(forward, deviation, rate.Time)
                : Math.Max(option.Sign * (forward - option.Strike), 0));
        }

        return price;

        double ValueOf(CashFlow[] flows) => flows.Sum(flow => flow.Amount * curve.Discount(flow.Time) * Grown(flow));

        double Grown(CashFlow flow) => flow.Growth is { } growth && curve.ProjectionOf(growth.Index) is var projection
            ? projection.Discount(growth.Start) / projection.Discount(growth.End)
            : 1;
    }
}
