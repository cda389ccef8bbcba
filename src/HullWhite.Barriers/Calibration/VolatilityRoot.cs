using HullWhite.Barriers.Numerics;
using MathNet.Numerics.RootFinding;

namespace HullWhite.Barriers;

/// <summary>
/// The smallest volatility at which a price error is zero or, if there is none, the one at which it is least.
/// </summary>
internal readonly record struct VolatilityRoot(double Volatility, double Error)
{
    // Choices, beside trial prices that are good to 1e-12: an error that counts as a match, one that needs no further
    // search, the least depth of a dip, and the least change by which a price shows that it feels the volatility.
    private const double Matched = 1e-11;
    private const double Exact = 1e-15;
    private const double LeastDip = 1e-13;
    private const double LeastChange = 1e-12;

    // Choices: the climb starts at a hundredth of a basis point, and rises by a quarter each time. Derived: so many
    // rungs pass the largest volatility.
    private const double Smallest = 1e-6;
    private const double Growth = 1.25;
    private const int Rungs = 60;

    // A choice: a root is moved by this share to see whether the price follows; down from the second number on, to stay
    // within bounds.
    private const double Nudge = 0.01;
    private const double NudgedDownFrom = 0.1;

    // MathNet's Brent also stops once |f| is under its accuracy, so f is scaled up until only the width of the bracket
    // counts. Derived: that width is the rounding of the largest volatility. The steps are a limit.
    private const double Magnification = 1e20;
    private const double LeastWidth = 1e-16;
    private const int MostBrentSteps = 100;

    public bool IsFound => IsMatch(Error);

    public static bool IsMatch(double error) => Math.Abs(error) <= Matched;

    /// <summary>
    /// A barrier price need not be monotone, so this climbs from zero, and looks into every dip of the error for a pair
    /// of roots.
    /// </summary>
    public static VolatilityRoot Find(Func<double, double> error)
    {
        VolatilityRoot At(double volatility) => new(volatility, error(volatility));
        VolatilityRoot last = At(0);
        VolatilityRoot before = last;
        VolatilityRoot nearest = last;
        for (int rung = 0; rung < Rungs && Math.Abs(nearest.Error) is not <= Exact; rung++)
        {
            VolatilityRoot next = At(Math.Min(Smallest * Math.Pow(Growth, rung), Guard.MaxVolatility));
            if (last.Error * next.Error < 0)
            {
                VolatilityRoot crossing = Polish(error, last, next);
                nearest = crossing.IsFound ? crossing : Nearer(nearest, crossing);
                if (nearest.IsFound)
                {
                    return nearest;
                }
            }

            if (before.Error * next.Error > 0
                && Math.Abs(last.Error) < Math.Min(Math.Abs(before.Error), Math.Abs(next.Error)) - LeastDip)
            {
                int sign = Math.Sign(last.Error);
                VolatilityRoot dip =
                    At(Search.Maximum(trial => -sign * error(trial), before.Volatility, next.Volatility));
                nearest = Nearer(nearest, sign * dip.Error < 0 ? Polish(error, before, dip) : dip);
                if (nearest.IsFound)
                {
                    return nearest;
                }
            }

            nearest = Nearer(nearest, next);
            before = last;
            last = next;
        }

        return nearest;
    }

    /// <summary>Whether the price moves with the volatility at this root by more than its own error.</summary>
    public bool IsDetermined(Func<double, double> error)
    {
        double nudged = Volatility < NudgedDownFrom ? (1 + Nudge) * Volatility + Smallest : (1 - Nudge) * Volatility;
        return Math.Abs(error(nudged) - Error) > LeastChange;
    }

    private static VolatilityRoot Nearer(VolatilityRoot a, VolatilityRoot b) =>
        Math.Abs(b.Error) < Math.Abs(a.Error) || double.IsNaN(a.Error) ? b : a;

    private static VolatilityRoot Polish(Func<double, double> error, VolatilityRoot low, VolatilityRoot high)
    {
        double Magnified(double volatility) =>
            Magnification * error(volatility) is var scaled && double.IsNaN(scaled) ? 0 : scaled;
        Brent.TryFindRoot(Magnified, low.Volatility, high.Volatility, LeastWidth, MostBrentSteps, out double root);
        return new VolatilityRoot(root, error(root));
    }
}
