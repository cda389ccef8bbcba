using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// Collects a price's derivatives by the model's integrals and by the levels, and turns them into buckets.
/// </summary>
internal sealed class LadderSums(HullWhiteModel model, double horizon)
{
    private readonly PillarGradient? _pillars = model.Curve.Buckets is { } curve ? new(curve) : null;
    private double _byHorizon;
    private double _lower;
    private double _upper;

    public ParameterGradient Parameters { get; } = model.NewGradient();

    public void AddLogDiscount(Vector<double> times, Vector<double> weights) =>
        _pillars?.AddLogDiscount(times, weights);

    public void AddLogDiscount(double time, double weight) => AddLogDiscount(Vector.Create(time), Lanes.Alone(weight));

    public void AddForward(double time, bool after, double weight) => _pillars?.AddForward(time, after, weight);

    /// <summary>Adds the derivative by the duration of the horizon, from which slopes are measured.</summary>
    public void AddHorizon(double byDuration) => _byHorizon += byDuration;

    public void AddLevel(bool isLower, double weight) => (isLower ? ref _lower : ref _upper) += weight;

    public RiskLadder ToLadder(double notional)
    {
        Parameters.Add(horizon, 0, _byHorizon);
        (double[] pieces, double reversion) = Parameters.Result();
        return new RiskLadder(model, _pillars?.Result() ?? [], pieces, _lower, _upper, reversion, notional);
    }
}
