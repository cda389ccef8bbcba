using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Volterra;

namespace HullWhite.Barriers;

/// <summary>Sensitivities by central differences. Every bumped price is solved on the grid of the unbumped one, so the differences are smooth.</summary>
internal sealed class Bumps
{
    private readonly HullWhiteModel _model;
    private readonly Contract _contract;
    private readonly SolverSettings _settings;
    private readonly double _tolerance;
    private readonly FrozenGrid _grid = new();

    // A move of the short rate that is small beside its standard deviation, and beside the way to the barrier.
    private readonly double _rateStep;
    private readonly double _deviation;

    public Bumps(HullWhiteModel model, Contract contract, SolverSettings settings)
    {
        (_model, _contract, _tolerance) = (model, contract, settings.Tolerance);
        _settings = settings with { Tolerance = Math.Min(settings.Tolerance, 1e-11), Grid = _grid };
        Value(model, contract);
        ModelPoint expiry = model.AtHorizon(contract.Expiry);
        _deviation = Math.Sqrt(expiry.Variance) * Math.Min(1, expiry.Decay);
        _rateStep = _deviation > 0 ? 3e-4 * Math.Min(_deviation, 0.01) : 1e-6;
        if (contract is BarrierOption option && new ModelWalls(model, option.Condition, expiry, hasReward: false) is var walls && walls.Watch.Includes(0))
        {
            WallPoint today = walls.At(0);
            _rateStep = Math.Min(_rateStep, 0.02 * Math.Min(Math.Abs(today.Lower), Math.Abs(today.Upper)));
        }

        _rateStep = Math.Max(_rateStep, 1e-10);
    }

    public RiskLadder Ladder()
    {
        double[] pillars = _model is { IsFitted: true, Curve: PillarCurve curve } ? [.. Enumerable.Range(0, curve.Times.Length).Select(i => Pillar(curve, i))] : [];
        double[] pieces = [.. Enumerable.Range(0, _model.Volatility.Pieces).Select(VolatilityPiece)];
        return new RiskLadder(pillars, pieces, Level(isLower: true), Level(isLower: false), _contract.Notional);
    }

    public double MeanReversion() => _contract.Notional * Difference(
        _model.IsFitted ? 1e-4 / (1 + _contract.Expiry) : 10 * _rateStep,
        step => Value(_model.With(_model.Parameters with { MeanReversion = _model.MeanReversion.Bumped(null, step) }), _contract));

    private double Pillar(PillarCurve curve, int pillar)
    {
        // Raising one zero rate moves the forward rates beside it by time/spacing as much.
        ReadOnlySpan<double> times = curve.Times;
        double spacing = Math.Min(times[pillar] - (pillar > 0 ? times[pillar - 1] : 0), pillar + 1 < times.Length ? times[pillar + 1] - times[pillar] : times[pillar]);
        return Difference(_rateStep * (spacing > 0 ? spacing / times[pillar] : 1), step => Value(_model.With(curve.Bumped(pillar, step)), _contract));
    }

    private double VolatilityPiece(int piece) => Difference(
        _model.IsFitted && _deviation > 0 ? 1e-4 * _deviation / Math.Sqrt(_contract.Expiry) : _rateStep,
        step => Value(_model.With(_model.Parameters with { Volatility = _model.Volatility.Bumped(piece, step) }), _contract));

    private double Level(bool isLower)
    {
        if (_contract is not BarrierOption { Condition: var condition } option || (isLower ? condition.Lower : condition.Upper) is not { } level)
        {
            return 0;
        }

        return Difference(
            Math.Max(1e-12, _rateStep * Math.Abs(Spot.Of(_model, condition.On).Slope)),
            step => Value(_model, option.With(isLower ? condition with { Lower = level.Bumped(null, step) } : condition with { Upper = level.Bumped(null, step) })));
    }

    private double Difference(double step, Func<double, double> value)
    {
        _grid.Rewind();
        double up = value(step);
        _grid.Rewind();
        return (up - value(-step)) / (2 * step);
    }

    private double Value(HullWhiteModel model, Contract contract)
    {
        Solution value = Valuer.Value(model, contract, _settings);
        BarrierPricer.Checked(value, contract, _tolerance);
        return value.Value;
    }
}
