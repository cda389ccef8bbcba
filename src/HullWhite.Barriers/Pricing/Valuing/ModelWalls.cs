using System.Numerics;
using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// A barrier condition as walls in the heat variable of the forward measure of the horizon: the paper's moving boundary
/// y(τ) of section 2.1.
/// </summary>
internal sealed class ModelWalls : Walls
{
    // Derived: sixteen points on a quarter of a year see what the search for a caller's breaks lets pass.
    private const double OpaqueSegment = 0.25;

    // Fitted: ten minutes, which moves a rebate by less than the rounding of a wall that is 0/0.
    private const double HeldTime = 2e-5;

    private readonly HullWhiteModel _model;
    private readonly BarrierCondition _condition;
    private readonly ModelLanes _horizon;
    private readonly double[] _knots = [];
    private readonly CoincidentJumps? _jumps;
    private readonly (double Lower, double Upper)? _constantLevels;
    private readonly double _heldFrom = double.PositiveInfinity;
    private ModelLanes _now;

    public ModelWalls(
        HullWhiteModel model,
        in BarrierCondition condition,
        in ModelPoint horizon,
        bool hasReward = false,
        ReadOnlySpan<BarrierOption> options = default)
    {
        _model = model;
        _condition = condition;
        _horizon = new ModelLanes(horizon);
        Watch = new Watch(condition.Monitoring.From, condition.Monitoring.To, condition.Monitoring.Dates);
        bool isOpaque = condition.IsOpaque || model.Parameters.IsOpaque || model.Curve.IsOpaque
            || model.Curve.ProjectionOf(condition.On.Index).IsOpaque;
        LongestSegment = isOpaque ? OpaqueSegment : double.PositiveInfinity;
        Quantity = condition.On.Bonds.IsEmpty ? null : new QuantityLanes(model, condition.On);
        _constantLevels = condition.IsConstant ? condition.LevelsAt(0) : null;
        double last = Math.Min(horizon.Time, Watch.To);
        _jumps = condition.MayJump ? CoincidentJumps.Find(model, condition, last, options) : null;
        if (Watch.Dates is null)
        {
            // A level that the bond meets exactly as it matures makes the wall 0/0 there. Every path is touched then
            // anyway, so holding the wall still for the last minutes only moves a few touches by as much.
            if (condition.On.Bonds is [{ Rolls: true }, { Rolls: false } bond] && bond.Maturity == last
                && last > Watch.From + HeldTime
                && condition.LevelsAt(last) is var (lower, upper)
                && (lower == bond.Numerator || upper == bond.Numerator))
            {
                _heldFrom = last - HeldTime;
            }

            _knots = FindKnots(last, hasReward);
        }
    }

    public override Watch Watch { get; }

    public override ReadOnlySpan<double> Knots => _knots;

    public override double LongestSegment { get; }

    /// <summary>The watched bonds at the times last asked for; null for the short rate.</summary>
    public QuantityLanes? Quantity { get; }

    public WatchedQuantity On => _condition.On;

    /// <summary>Whether a touch's reward is paid at the horizon, and not at once.</summary>
    public bool DefersReward { get; init; }

    public ref readonly ModelLanes Horizon => ref _horizon;

    /// <summary>For the short rate, the model at the times last asked for.</summary>
    public ref readonly ModelLanes Now => ref _now;

    public bool IsTouchedToday => Watch.Includes(0) && At(0) is var today && today.Clearance <= today.Noise;

    public override WallLanes At(Vector<double> times)
    {
        if (Lanes.Last(times) > _heldFrom)
        {
            Vector<long> isHeld = Vector.LessThan(times, Vector.Create(_condition.On.LastTime));
            Vector<double> held = Vector.ConditionalSelect(isHeld, Vector.Min(times, Vector.Create(_heldFrom)), times);
            WallLanes walls = Unheld(held);
            _model.At(times, ref _now);
            return walls with { Variance = _now.Variance };
        }

        return Unheld(times);
    }

    public override double VarianceAt(double time) => _model.At(time).Variance;

    /// <summary>1 paid at a time is the bond that matures then.</summary>
    public override (Vector<double> Amount, Vector<double> Slope) Reward(Vector<double> times)
    {
        _model.At(DefersReward ? _horizon.Time : times, ref _now);
        return (Vector.Exp(_now.LogDiscount), -_model.Between(_now, _horizon));
    }

    /// <summary>One level at each time. It must be there.</summary>
    public Vector<double> LevelAt(Vector<double> times, bool isLower) => _constantLevels is var (lower, upper)
        ? Vector.Create(isLower ? lower : upper)
        : Lanes.Each(times, (Walls: this, isLower), static (state, time) => state.Walls.LevelAt(time, state.isLower));

    /// <summary>Where the short rate's wall reads the forward curve, and on which side of a jump.</summary>
    public (double Time, bool After) ForwardTime(double time)
    {
        bool after = Watch.Dates is not null || time == Watch.From;
        return (_jumps?.Resolve(time, after) ?? time, after);
    }

    private double LevelAt(double time, bool isLower)
    {
        (double lower, double upper) = _condition.LevelsAt(_jumps?.Resolve(time, after: false) ?? time);
        return isLower ? lower : upper;
    }

    private WallLanes Unheld(Vector<double> times)
    {
        if (Quantity is not { } quantity)
        {
            _model.At(times, ref _now);
            return ShortRateWalls(_now);
        }

        ref readonly ModelLanes now = ref quantity.MoveTo(times);
        Vector<double> infinity = Vector.Create(double.PositiveInfinity), lower = -infinity, upper = infinity;
        bool isRate = _condition.On.IsRate;

        // A quantity that is at its level whatever x has touched it.
        if ((isRate ? _condition.Lower : _condition.Upper) is not null)
        {
            lower = Vector.MinNumber(quantity.Root(LevelAt(now.Time, isRate), now.Variance, isRate), infinity);
        }

        if ((isRate ? _condition.Upper : _condition.Lower) is not null)
        {
            upper = Vector.MaxNumber(quantity.Root(LevelAt(now.Time, !isRate), now.Variance, !isRate), -infinity);
        }

        Vector<double> shift = _model.Between(quantity.First, _horizon) * now.Variance;
        Vector<double> size = Vector.MinNative(Vector.Abs(lower), Vector.Abs(upper)) + Vector.Abs(shift);
        Vector<double> noise = Lanes.Fma(size, Vector.Create(Rounding.Chain), quantity.Noise(now.Variance));
        return new WallLanes(
            now.Variance, lower + shift, upper + shift, noise & Vector.LessThan<double>(noise, infinity));
    }

    private WallLanes ShortRateWalls(in ModelLanes now)
    {
        Span<double> forwards = stackalloc double[Lanes.Width], roundings = stackalloc double[Lanes.Width];
        for (int i = 0; i < Lanes.Width; i++)
        {
            (double time, bool after) = ForwardTime(now.Time[i]);
            (forwards[i], roundings[i]) = i > 0 && now.Time[i] == now.Time[i - 1]
                ? (forwards[i - 1], roundings[i - 1])
                : _model.Curve.NoisyForward(time, after);
        }

        Vector<double> shift = _model.Between(now, _horizon) * now.Variance, forward = Lanes.Of(forwards)[0];
        return new WallLanes(
            now.Variance,
            (LevelAt(now.Time, isLower: true) - forward) / now.Decay + shift,
            (LevelAt(now.Time, isLower: false) - forward) / now.Decay + shift,
            Lanes.Of(roundings)[0] / now.Decay + Vector.Abs(shift) * Rounding.Chain);
    }

    /// <summary>
    /// A curve matters only where a bond rolls along it, and then its knots are met early by that bond's tenor.
    /// </summary>
    private double[] FindKnots(double last, bool hasReward)
    {
        List<double> knots = new(32);
        ReadOnlySpan<BondWeight> bonds = _condition.On.Bonds;
        if (bonds is [.., { Rolls: true, Maturity: var tenor }])
        {
            List<double> ahead = [];
            _model.Curve.AddKnots(last + tenor, ahead);
            _model.Parameters.AddReversionKnots(last + tenor, ahead);
            if (On.Index is not null)
            {
                _model.Curve.ProjectionOf(On.Index).AddKnots(last + tenor, ahead);
            }

            foreach (BondWeight bond in bonds)
            {
                foreach (double knot in ahead)
                {
                    knots.AddRange(knot - bond.Maturity is > 0 and var met && met < last ? [met] : []);
                }
            }
        }

        if (hasReward || bonds.IsEmpty || bonds[0].Rolls)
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
