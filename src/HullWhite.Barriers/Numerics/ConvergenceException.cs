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
            + $"precision: {Outcome(bestPrice, errorEstimate)}.{advice}")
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

    private static string Outcome(double price, double errorEstimate) =>
        !double.IsFinite(price) ? "no finite price was found"
        : !double.IsFinite(errorEstimate) ? Invariant($"the best price is {price}, but nothing is known of its error")
        : Invariant($"the best price is {price}, with an error estimate of {errorEstimate:G3}. ")
            + "If that will do, ask for a looser tolerance";
}
