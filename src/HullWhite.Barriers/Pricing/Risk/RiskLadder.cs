namespace HullWhite.Barriers;

/// <summary>
/// Derivatives of a price, for the whole notional and per unit of each input: multiply by 1e-4 for a basis point. Each
/// holds every other input fixed. A model fitted to a curve stays fitted to it; one given by parameters keeps θ and
/// today's rate.
/// </summary>
public sealed class RiskLadder
{
    internal RiskLadder(
        double[] curvePillars,
        double[] volatilityPieces,
        double lowerLevel,
        double upperLevel,
        double meanReversion,
        double notional)
    {
        CurvePillars = Array.AsReadOnly(Array.ConvertAll(curvePillars, value => notional * value));
        VolatilityPieces = Array.AsReadOnly(Array.ConvertAll(volatilityPieces, value => notional * value));
        LowerLevel = notional * lowerLevel;
        UpperLevel = notional * upperLevel;
        MeanReversion = notional * meanReversion;
    }

    /// <summary>
    /// By the continuously compounded zero rate of each pillar. A flat curve has one; a curve from a function or from
    /// parameters has none.
    /// </summary>
    public IReadOnlyList<double> CurvePillars { get; }

    /// <summary>
    /// By each value of a piecewise volatility. Any other volatility has one entry, for a parallel shift.
    /// </summary>
    public IReadOnlyList<double> VolatilityPieces { get; }

    /// <summary>By a parallel shift of the lower level; 0 if there is none.</summary>
    public double LowerLevel { get; }

    /// <summary>By a parallel shift of the upper level; 0 if there is none.</summary>
    public double UpperLevel { get; }

    /// <summary>By a parallel shift of κ(t).</summary>
    internal double MeanReversion { get; }
}
