using HullWhite.Barriers.Numerics;
using MathNet.Numerics.RootFinding;

namespace HullWhite.Barriers;

/// <summary>The smallest volatility at which a price error is zero or, if there is none, the one at which it is least.</summary>
internal readonly record struct VolatilityRoot(double Volatility, double Error)
{
    private const double Matched = 1e-11;
    private const double Smallest = 1e-6;
    private const double Growth = 1.25;

    public bool IsFound => Math.Abs(Error) <= Matched;

    /// <summary>Whether the price moves with the volatility at this root by more than its own error.</summary>
    public bool IsDetermined(Func<double, double> error) => Math.Abs(error(Volatility < 0.1 ? 1.01 * Volatility + Smallest : 0.99 * Volatility) - Error) > 1e-12;

    /// <summary>A barrier price need not be monotone, so this climbs from zero, and looks into every dip of the error for a pair of roots.</summary>
    public static VolatilityRoot Find(Func<double, double> error)
    {
        VolatilityRoot At(double volatility) => new(volatility, error(volatility));
        VolatilityRoot last = At(0), before = last, nearest = last;
        for (double volatility = Smallest; Math.Abs(nearest.Error) is not <= 1e-15 && last.Volatility < Guard.MaxVolatility; volatility *= Growth)
        {
            VolatilityRoot next = At(Math.Min(volatility, Guard.MaxVolatility));
            if (last.Error * next.Error < 0 && Polish(error, last, next) is var crossing && (nearest = Nearer(nearest, crossing)).IsFound)
            {
                return crossing.IsFound ? crossing : nearest;
            }

            if (Math.Abs(last.Error) < Math.Min(Math.Abs(before.Error), Math.Abs(next.Error)) - 1e-13 && before.Error * next.Error > 0)
            {
                int sign = Math.Sign(last.Error);
                VolatilityRoot dip = At(Search.Maximum(trial => -sign * error(trial), before.Volatility, next.Volatility));
                if ((nearest = Nearer(nearest, sign * dip.Error < 0 ? Polish(error, before, dip) : dip)).IsFound)
                {
                    return nearest;
                }
            }

            (before, last, nearest) = (last, next, Nearer(nearest, next));
        }

        return nearest;
    }

    private static VolatilityRoot Nearer(VolatilityRoot a, VolatilityRoot b) => Math.Abs(b.Error) < Math.Abs(a.Error) || double.IsNaN(a.Error) ? b : a;

    private static VolatilityRoot Polish(Func<double, double> error, VolatilityRoot low, VolatilityRoot high)
    {
        // MathNet's Brent also stops once |f| is under its accuracy, so f is scaled up until only the width of the bracket counts.
        Brent.TryFindRoot(volatility => 1e20 * error(volatility) is var scaled && double.IsNaN(scaled) ? 0 : scaled, low.Volatility, high.Volatility, 1e-16, 100, out double root);
        return new VolatilityRoot(root, error(root));
    }
}
