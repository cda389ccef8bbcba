using static System.FormattableString;

namespace HullWhite.Barriers;

/// <summary>
/// The tolerance was not reached within the limit of work, or lies below what double precision allows for this
/// contract.
/// </summary>
public sealed class ConvergenceException : Exception
{
    private ConvergenceException(double bestPrice, double errorEstimate, double tolerance, string advice)
        : base(Invariant($"The tolerance {tolerance:G3} was not reached within the limit of work and of double ")
            + Invariant($"precision: the best price is {bestPrice}, with an error estimate of {errorEstimate:G3}.")
            + advice)
    {
        BestPrice = bestPrice;
        ErrorEstimate = errorEstimate;
    }

    /// <summary>The best price found; for a moving-wall problem, the best value.</summary>
    public double BestPrice { get; }

    /// <summary>
    /// The estimate of the absolute error of <see cref="BestPrice"/>. It is infinite when nothing is known.
    /// </summary>
    public double ErrorEstimate { get; }

    /// <summary>Also refuses a price or an estimate that is not a number.</summary>
    internal static void ThrowIfMissed(double price, double errorEstimate, double tolerance, string advice = "")
    {
        bool isKnown = double.IsFinite(price) && double.IsFinite(errorEstimate);
        if (!isKnown || errorEstimate > tolerance)
        {
            throw new ConvergenceException(price, isKnown ? errorEstimate : double.PositiveInfinity, tolerance, advice);
        }
    }
}
