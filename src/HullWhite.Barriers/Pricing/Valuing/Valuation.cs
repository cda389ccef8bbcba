namespace HullWhite.Barriers;

/// <summary>Today's price of a contract.</summary>
/// <param name="Price">For the whole notional.</param>
/// <param name="ErrorEstimate">
/// An estimate of the absolute numerical error of the price, in the same units. It says nothing of model error.
/// </param>
public readonly record struct Valuation(double Price, double ErrorEstimate)
{
    /// <summary>As "0.0371654878 ± 2E-10".</summary>
    internal string Describe() => FormattableString.Invariant($"{Price:G10} ± {ErrorEstimate:G1}");
}
