using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// Collects a price's derivatives by the model's integrals and by the levels, and turns them into buckets.
/// </summary>
internal sealed class LadderSums(HullWhiteModel model, double horizon)
{
    private readonly PillarGradient? _pillars = model.Curve.Buckets is { } curve ? new(curve) : null;
    private readonly Dictionary<string, PillarGradient?> _projections = model.Curve.Projections.ToDictionary(
        pair => pair.Key, pair => pair.Value.Buckets is { } buckets ? new PillarGradient(buckets) : null);

    private double _byHorizon;
    private double _lower;
    private double _upper;

    public ParameterGradient Parameters { get; } = model.NewGradient();

    /// <summary>For the curve that projects an index, or with none for the discount curve.</summary>
    public void AddLogDiscount(Vector<double> times, Vector<double> weights, string? index = null) =>
        PillarsOf(index)?.AddLogDiscount(times, weights);

    public void AddLogDiscount(double time, double weight, string? index = null) =>
        AddLogDiscount(Vector.Create(time), Lanes.Alone(weight), index);

    public void AddForward(double time, bool after, double weight) => _pillars?.AddForward(time, after, weight);

    /// <summary>Adds the derivative by the duration of the horizon, from which slopes are measured.</summary>
    public void AddHorizon(double byDuration) => _byHorizon += byDuration;

    public void AddLevel(bool isLower, double weight) => (isLower ? ref _lower : ref _upper) += weight;

    public RiskLadder ToLadder(double notional)
    {
        Parameters.Add(horizon, 0, _byHorizon);
        (double[] pieces, double reversion) = Parameters.Result();
        return new RiskLadder(
            model, index => PillarsOf(index)?.Result() ?? [], pieces, _lower, _upper, reversion, notional);
    }

    private PillarGradient? PillarsOf(string? index) => index is null ? _pillars : _projections[index];
}
