using System.Collections.ObjectModel;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// Derivatives of a price, for the whole notional and per unit of each input: multiply by 1e-4 for a basis point. Each
/// holds every other input fixed. A model fitted to a curve stays fitted to it; one given by parameters keeps θ and
/// today's rate.
/// </summary>
public sealed class RiskLadder
{
    private readonly HullWhiteModel _model;

    internal RiskLadder(
        HullWhiteModel model,
        Func<string?, double[]> curvePillars,
        double[] volatilityPieces,
        double lowerLevel,
        double upperLevel,
        double meanReversion,
        double notional)
    {
        _model = model;
        double[] Scaled(double[] values) => Array.ConvertAll(values, value => notional * value);
        CurvePillars = Array.AsReadOnly(Scaled(curvePillars(null)));
        Projections = new ReadOnlyDictionary<string, CurveBuckets>(model.Curve.Projections.ToDictionary(
            pair => pair.Key,
            pair => new CurveBuckets(pair.Value.Buckets?.Times.ToArray() ?? [], Scaled(curvePillars(pair.Key)))));
        VolatilityPieces = Array.AsReadOnly(Scaled(volatilityPieces));
        LowerLevel = notional * lowerLevel;
        UpperLevel = notional * upperLevel;
        MeanReversion = notional * meanReversion;
    }

    /// <summary>
    /// By the discount curve's continuously compounded zero rate at each of <see cref="CurveTimes"/>.
    /// </summary>
    public IReadOnlyList<double> CurvePillars { get; }

    /// <summary>
    /// The times of <see cref="CurvePillars"/>: the curve's pillars, a function's knots, or those named by
    /// <see cref="DiscountCurve.WithBuckets"/>. A flat curve has one, and a model given by its parameters has none.
    /// </summary>
    public IReadOnlyList<double> CurveTimes =>
        field ??= _model is { IsFitted: true, Curve.Buckets: { } buckets } ? [.. buckets.Times] : [];

    /// <summary>By each projection curve, under the name of its index.</summary>
    public IReadOnlyDictionary<string, CurveBuckets> Projections { get; }

    /// <summary>
    /// By each value of a piecewise volatility. Any other volatility has one entry, for a parallel shift.
    /// </summary>
    public IReadOnlyList<double> VolatilityPieces { get; }

    /// <summary>
    /// The times of <see cref="VolatilityPieces"/>: where each step ends, or where each point of a straight-line
    /// function lies. The last step and a parallel shift have infinity.
    /// </summary>
    public IReadOnlyList<double> VolatilityTimes => field ??= [.. _model.Volatility.PieceTimes];

    /// <summary>By a parallel shift of the lower level; 0 if there is none.</summary>
    public double LowerLevel { get; }

    /// <summary>By a parallel shift of the upper level; 0 if there is none.</summary>
    public double UpperLevel { get; }

    /// <summary>By a parallel shift of κ(t).</summary>
    public double MeanReversion { get; }

    /// <summary>The sum of each kind of bucket.</summary>
    public override string ToString() =>
        $"Curve {CurveBuckets.Describe(CurvePillars)}"
        + string.Concat(Projections.Select(pair => $", {pair.Key} {pair.Value}"))
        + $", volatility {Text.Of(VolatilityPieces.Sum())} over {Text.Count(VolatilityPieces.Count, "piece")}"
        + $", mean reversion {Text.Of(MeanReversion)}"
        + (LowerLevel == 0 ? "" : $", lower level {Text.Of(LowerLevel)}")
        + (UpperLevel == 0 ? "" : $", upper level {Text.Of(UpperLevel)}");
}
