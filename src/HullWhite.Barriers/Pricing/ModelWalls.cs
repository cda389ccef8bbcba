using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// A barrier condition as walls in the heat variable of the forward measure of the horizon. Relative to the first of its bonds,
/// P(t,V)/P(t,U) = P(0,V)/P(0,U)·exp(−g·x − ½g²ζ) with g = ∫ Decay from U to V, so a level is the root of a sum of such terms.
/// </summary>
internal sealed class ModelWalls : Walls
{
    private const double OpaqueSegment = 0.25;
    private const double HeldTime = 2e-5;
    private readonly HullWhiteModel _model;
    private readonly BarrierCondition _condition;
    private readonly ModelPoint _horizon;
    private readonly ModelPoint[] _maturities;

    // Each bond in units of the first, and the same with the weights of one level.
    private readonly Term[] _bonds;
    private readonly Term[] _weighted;
    private readonly double[] _knots = [];
    private readonly CoincidentJumps? _jumps;
    private readonly double _heldFrom = double.PositiveInfinity;

    public ModelWalls(HullWhiteModel model, BarrierCondition condition, in ModelPoint horizon, bool hasReward = false, ReadOnlySpan<BarrierOption> options = default)
    {
        (_model, _condition, _horizon) = (model, condition, horizon);
        Watch = new Watch(condition.Monitoring.From, condition.Monitoring.To, condition.Monitoring.Dates);
        LongestSegment = condition.IsOpaque || model.Parameters.IsOpaque || model.Curve.IsOpaque ? OpaqueSegment : double.PositiveInfinity;
        ReadOnlySpan<BondWeight> bonds = condition.On.Bonds;
        (_maturities, _bonds, _weighted) = (new ModelPoint[bonds.Length], new Term[bonds.Length], new Term[bonds.Length]);
        for (int j = 0; j < bonds.Length; j++)
        {
            _maturities[j] = model.At(bonds[j].Maturity);
        }

        RelateBonds();
        _jumps = condition.MayJump ? CoincidentJumps.Find(model, condition, Math.Min(horizon.Time, Watch.To), options) : null;
        if (Watch.Dates is null)
        {
            // A level that the bond meets exactly as it matures makes the wall 0/0 there. Every path is touched then anyway,
            // so holding the wall still for the last minutes only moves a few touches by as much.
            if (bonds is [{ Rolls: true }, { Rolls: false } bond] && bond.Maturity == Math.Min(horizon.Time, Watch.To) && bond.Maturity > Watch.From + HeldTime
                && condition.LevelsAt(bond.Maturity) is var (lower, upper) && (lower == bond.Numerator || upper == bond.Numerator))
            {
                _heldFrom = bond.Maturity - HeldTime;
            }

            _knots = FindKnots(Math.Min(horizon.Time, Watch.To), hasReward);
        }
    }

    public override Watch Watch { get; }

    public override ReadOnlySpan<double> Knots => _knots;

    public override double LongestSegment { get; }

    public bool IsTouchedToday => Watch.Includes(0) && At(0) is var today && (today.Lower + today.Noise >= 0 || today.Upper - today.Noise <= 0);

    private ReadOnlySpan<BondWeight> Weights => _condition.On.Bonds;

    public override WallPoint At(double time)
    {
        ModelPoint now = _model.At(time);
        if (time > _heldFrom && time < _maturities[^1].Time)
        {
            return At(_heldFrom) with { Variance = now.Variance };
        }

        (double lower, double upper) = _condition.LevelsAt(_jumps?.Resolve(time, after: false) ?? time);
        if (Weights.IsEmpty)
        {
            return ShortRateWalls(now, lower, upper);
        }

        Roll(now);
        (double aboveFrom, double aboveTo) = LiveRange(lower, 1, now.Variance);
        (double belowFrom, double belowTo) = LiveRange(upper, -1, now.Variance);
        (lower, upper) = (Math.Max(aboveFrom, belowFrom), Math.Min(aboveTo, belowTo));
        double shift = _model.Between(_maturities[0], _horizon) * now.Variance, slope = _bonds[^1].Slope, nearest = Math.Min(Math.Abs(lower), Math.Abs(upper));
        double noise = (2 + Math.Abs(_maturities[0].LogDiscount) + Math.Abs(_maturities[^1].LogDiscount)) / slope + 10 * (nearest + Math.Abs(shift) + slope * now.Variance);
        return new WallPoint(now.Variance, lower + shift, upper + shift, double.IsFinite(noise) ? 2e-16 * noise : 0);
    }

    public override double VarianceAt(double time) => _model.At(time).Variance;

    /// <summary>1 paid now is the bond that matures now.</summary>
    public override Term Reward(double time)
    {
        ModelPoint now = _model.At(time);
        return new Term(Math.Exp(now.LogDiscount), -_model.Between(now, _horizon));
    }

    /// <summary>Passes the derivatives by the place of a wall, and by the variance, on to the curve, the volatility and the level. Not for the short rate.</summary>
    public void Differentiate(double time, Side side, double byPlace, double byVariance, LadderSums sums)
    {
        ModelPoint now = _model.At(time);
        bool isLower = side == Side.Lower == _condition.On.IsRate;
        (double lower, double upper) = _condition.LevelsAt(time);
        Roll(now);
        (double from, double to) = LiveRange(isLower ? lower : upper, isLower ? 1 : -1, now.Variance);
        double root = side == Side.Lower ? from : to, byRoot = 0, spread = 0, byLevel = 0;
        for (int j = 0; j < _weighted.Length; j++)
        {
            Term term = _weighted[j];
            double factor = Math.Exp(term.Exponent(root, now.Variance)), size = term.Amount * factor;
            _weighted[j] = term with { Amount = size };
            (byRoot, spread) = (byRoot + size * term.Slope, spread + size * term.Slope * term.Slope);
            byLevel += (isLower ? -1 : 1) * Weights[j].Denominator * _bonds[j].Amount * factor;
        }

        for (int j = 0; j < _weighted.Length; j++)
        {
            sums.AddLogDiscount(_maturities[j].Time, byPlace * _weighted[j].Amount / byRoot);
        }

        sums.AddVariance(now, byVariance + byPlace * (_model.Between(_maturities[0], _horizon) - 0.5 * spread / byRoot));
        sums.AddLevel(isLower, byPlace * byLevel / byRoot);
    }

    private WallPoint ShortRateWalls(in ModelPoint now, double lower, double upper)
    {
        bool after = Watch.Dates is not null || now.Time == Watch.From;
        (double forward, double rounding) = _model.Curve.NoisyForward(_jumps?.Resolve(now.Time, after) ?? now.Time, after);
        double shift = _model.Between(now, _horizon) * now.Variance, noise = rounding / now.Decay + 2e-15 * Math.Abs(shift);
        return new WallPoint(now.Variance, (lower - forward) / now.Decay + shift, (upper - forward) / now.Decay + shift, noise);
    }

    /// <summary>Where sign·(numerator − level·denominator) is positive.</summary>
    private (double From, double To) LiveRange(double level, int sign, double variance)
    {
        if (double.IsInfinity(level))
        {
            return (double.NegativeInfinity, double.PositiveInfinity);
        }

        ReadOnlySpan<BondWeight> weights = Weights;
        for (int j = 0; j < weights.Length; j++)
        {
            _weighted[j] = _bonds[j] with { Amount = sign * (weights[j].Numerator - level * weights[j].Denominator) * _bonds[j].Amount };
        }

        return ExponentialSum.PositiveRange(_weighted, variance);
    }

    private void Roll(in ModelPoint now)
    {
        if (Weights[0].Rolls)
        {
            _maturities[0] = now;
            for (int j = 1; j < _maturities.Length && Weights[j].Rolls; j++)
            {
                _maturities[j] = _model.At(now.Time + Weights[j].Maturity);
            }

            RelateBonds();
        }
    }

    private void RelateBonds()
    {
        for (int j = 0; j < _bonds.Length; j++)
        {
            _bonds[j] = j == 0 ? new Term(1, 0) : new Term(Math.Exp(_maturities[j].LogDiscount - _maturities[0].LogDiscount), _model.Between(_maturities[0], _maturities[j]));
        }
    }

    /// <summary>The curve matters only where a bond rolls along it, and then its knots are met early by the tenor.</summary>
    private double[] FindKnots(double last, bool hasReward)
    {
        List<double> knots = [];
        if (Weights is [.., { Rolls: true, Maturity: var tenor }])
        {
            _model.Curve.AddKnots(last + tenor, knots);
            _model.Parameters.AddReversionKnots(last + tenor, knots);
            knots = knots.ConvertAll(knot => knot - tenor);
        }

        if (hasReward || Weights.IsEmpty || Weights[0].Rolls)
        {
            _model.Curve.AddKnots(last, knots);
        }

        knots.AddRange(Search.Before([_heldFrom], last));
        _jumps?.AddKnots(knots);
        _model.AddKnots(last, knots);
        _condition.AddKnots(last, knots);
        return Search.SortedDistinct(knots);
    }
}
