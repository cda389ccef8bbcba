using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>The formulas by which markets turn a volatility into a price per unit notional: annuity × an option on the forward rate, for each period.</summary>
internal static class MarketFormulas
{
    /// <summary>m·N(m/s) + s·n(m/s), with m the amount in the money and s = σ√T.</summary>
    public static double Normal(RateOption option, DiscountCurve curve, double volatility) => Sum(option, curve, volatility, (forward, deviation, _) =>
    {
        double inTheMoney = option.Sign * (forward - option.Strike), z = inTheMoney / deviation;
        return inTheMoney * Gaussian.Distribution(z) + deviation * Gaussian.Density(z);
    });

    /// <summary>±(F·N(±d) − K·N(±(d − s))), with F and K shifted and d = ln(F/K)/s + s/2.</summary>
    public static double ShiftedBlack(RateOption option, DiscountCurve curve, double volatility, double shift) => Sum(option, curve, volatility, (forward, deviation, start) =>
    {
        (double f, double k, int sign) = (Shifted(forward, $"forward rate from time {start}", shift), option.Strike + shift, option.Sign);
        double d = Math.Log(f / k) / deviation + 0.5 * deviation;
        return sign * (f * Gaussian.Distribution(sign * d) - k * Gaussian.Distribution(sign * (d - deviation)));
    });

    public static double Shifted(double rate, FormattableString what, double shift) =>
        rate + shift > 0 ? rate + shift : throw Guard.Broken(nameof(shift), shift, $"it must make the {what}, {rate}, positive");

    private static double Sum(RateOption option, DiscountCurve curve, double volatility, Func<double, double, double, double> undiscounted)
    {
        double price = 0;
        foreach (FixedLeg swap in option.Swaps)
        {
            double annuity = 0, deviation = volatility * Math.Sqrt(swap.Start);
            for (int i = 0; i < swap.Payments.Length; i++)
            {
                annuity += swap.Accruals[i] * curve.Discount(swap.Payments[i]);
            }

            double forward = (curve.Discount(swap.Start) - curve.Discount(swap.Payments[^1])) / annuity;
            price += annuity * (deviation > 0 ? undiscounted(forward, deviation, swap.Start) : Math.Max(option.Sign * (forward - option.Strike), 0));
        }

        return price;
    }
}
