using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// The time value of an option on a forward rate F, per unit of annuity, by the formulas in which markets quote. It is
/// the value of whichever of the call and the put is out of the money, so it keeps its digits far from the money. The
/// deviation s is σ√T.
/// </summary>
internal static class MarketFormulas
{
    /// <summary>s·(n(z) − z·N(−z)), with z = |F − K|/s.</summary>
    public static double Normal(double forward, double strike, double deviation)
    {
        double distance = Math.Abs(forward - strike);
        double z = distance / deviation;
        return deviation * Gaussian.Density(z) - distance * Gaussian.Distribution(-z);
    }

    /// <summary>
    /// L·N(d) − H·N(d − s), with L the lower of the shifted F and K, H the higher, and d = ln(L/H)/s + s/2.
    /// </summary>
    public static double ShiftedBlack(double forward, double strike, double deviation, double shift)
    {
        double low = Math.Min(Shifted(forward, "forward rate", shift), strike + shift);
        double high = Math.Max(forward, strike) + shift;
        double d = Math.Log(low / high) / deviation + 0.5 * deviation;
        return low * Gaussian.Distribution(d) - high * Gaussian.Distribution(d - deviation);
    }

    public static double Shifted(double rate, string what, double shift) => rate + shift > 0
        ? rate + shift
        : throw Guard.Broken(nameof(shift), shift, $"it must make the {what}, {Text.Of(rate)}, positive");
}
