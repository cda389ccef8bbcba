using System.Numerics;
using System.Runtime.CompilerServices;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// A watched ratio of bonds at a vector of times. In units of its first bond each is exp(log − b·x − ½b²·v), with x
/// under that bond's measure. So it meets a level at the root of a sum of such terms, as in the paper's section 2.
/// </summary>
internal sealed class QuantityLanes
{
    private readonly HullWhiteModel _model;
    private readonly WatchedQuantity _quantity;
    private readonly int _orientation;
    private readonly Bond[] _bonds;
    private readonly DiscountCurve? _projection;
    private readonly bool _hasFixedWeights;
    private readonly bool _mayTurn;
    private ModelLanes _now;

    // The last level asked for on each side, and the logarithm of its weights' ratio.
    private (double Level, double Log) _lower = (double.NaN, 0);
    private (double Level, double Log) _upper = (double.NaN, 0);

    public QuantityLanes(HullWhiteModel model, WatchedQuantity quantity)
    {
        _model = model;
        _quantity = quantity;
        _orientation = quantity.IsRate ? 1 : -1;
        ReadOnlySpan<BondWeight> weights = quantity.Bonds;
        _bonds = new Bond[weights.Length];
        _projection = quantity.Index is null ? null : model.Curve.ProjectionOf(quantity.Index);
        _hasFixedWeights = quantity.OwnLeg is null && (_projection is null || !weights[0].Rolls);
        for (int j = 0; j < weights.Length; j++)
        {
            _bonds[j].Numerator = Vector.Create(_orientation * weights[j].Numerator);
            _bonds[j].ByLevel = Vector.Create(-_orientation * weights[j].Denominator);
            _mayTurn |= j > 0 && _orientation * weights[j].Numerator + weights[j].Projected > 0;
            if (!Moves(j))
            {
                _bonds[j].Maturity = new ModelLanes(model.At(weights[j].Maturity));
            }
        }

        if (!Moves(0))
        {
            Relate();
        }
    }

    /// <summary>The maturity of the first bond.</summary>
    public ref readonly ModelLanes First => ref _bonds[0].Maturity;

    public ReadOnlySpan<Bond> Bonds => _bonds;

    /// <summary>The model at the times last moved to.</summary>
    public ref ModelLanes Now => ref StartsNow ? ref _bonds[0].Maturity : ref _now;

    /// <summary>Whether the first bond matures at the moment of watching.</summary>
    public bool StartsNow => _quantity.Bonds[0] is { Rolls: true, Maturity: 0 };

    /// <summary>Whether a bond's maturity depends on the moment of watching.</summary>
    public bool Moves(int bond) => _quantity.Bonds[bond].Rolls || _quantity.OwnLeg is not null;

    /// <summary>A bound on the rounding of a root, but for its own size.</summary>
    public Vector<double> Noise(Vector<double> variance)
    {
        ref readonly Bond last = ref _bonds[^1];
        Vector<double> logs =
            Vector.Abs(First.LogDiscount) + Vector.Abs(last.Maturity.LogDiscount) + Vector.Create(2.0);
        // A basis takes those logarithms again, on both curves.
        logs *= _projection is null ? 1 : 3;
        return logs * Rounding.Unit / last.Slope + last.Slope * variance * Rounding.Chain;
    }

    /// <summary>Moves the bonds that roll, and returns the model at the times themselves.</summary>
    public ref readonly ModelLanes MoveTo(Vector<double> times)
    {
        ReadOnlySpan<BondWeight> weights = _quantity.Bonds;
        ref ModelLanes now = ref Now;
        _model.At(times, ref now);
        if (_quantity.OwnLeg is { } leg)
        {
            Vector<double> Each(Func<CouponPeriod, double> part) =>
                Lanes.Each(times, (leg, part), static (own, time) => own.part(own.leg.PeriodFixedAt(time)));
            _model.At(Each(static period => period.Start), ref _bonds[0].Maturity);
            _model.At(Each(static period => period.End), ref _bonds[1].Maturity);
            _bonds[1].ByLevel = -Each(static period => period.Accrual);
        }

        for (int j = 0; j < weights.Length && weights[0].Rolls; j++)
        {
            if (weights[j] is { Rolls: true, Maturity: > 0 })
            {
                _model.At(times + Vector.Create(weights[j].Maturity), ref _bonds[j].Maturity);
            }
        }

        if (Moves(0))
        {
            Relate();
        }

        return ref now;
    }

    /// <summary>
    /// The x at which the quantity is at a level: infinite if it never is, and NaN if it is at that level whatever x.
    /// A rate rises with x, and a price falls.
    /// </summary>
    public Vector<double> Root(Vector<double> level, Vector<double> variance, bool isLower)
    {
        if (_bonds.Length > 2)
        {
            return Solve(level, variance);
        }

        ref (double Level, double Log) last = ref isLower ? ref _lower : ref _upper;
        if (level[0] != last.Level && _hasFixedWeights)
        {
            last = (level[0], Math.Log(RatioOfWeights(level)[0]));
        }

        Vector<double> log =
            level == Vector.Create(last.Level) ? Vector.Create(last.Log) : Vector.Log(RatioOfWeights(level));
        ref readonly Bond bond = ref _bonds[1];
        return (log + bond.LogRatio) / bond.Slope - bond.Slope * variance * 0.5;
    }

    /// <summary>
    /// A bond's weight in numerator − level·denominator, with the sign that makes the sum rise with x.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> WeightOf(int bond, Vector<double> level) =>
        Lanes.Fma(level, _bonds[bond].ByLevel, _bonds[bond].Numerator);

    private Vector<double> RatioOfWeights(Vector<double> level) =>
        Vector.Max(default, -WeightOf(1, level)) / Vector.Max(default, WeightOf(0, level));

    /// <summary>Measures the bonds in units of the first, and applies the basis.</summary>
    private void Relate()
    {
        ReadOnlySpan<BondWeight> weights = _quantity.Bonds;
        for (int j = _bonds.Length - 1; j >= 0; j--)
        {
            ref Bond bond = ref _bonds[j];
            if (j > 0)
            {
                bond.LogRatio = bond.Maturity.LogDiscount - First.LogDiscount;
                bond.Slope = Vector.Abs(_model.Between(First, bond.Maturity));
            }

            if (_projection is not null)
            {
                bond.LogBasis = _projection.LogDiscount(bond.Maturity.Time) - bond.Maturity.LogDiscount;
                bond.Projected = weights[j].Projected == 0
                    ? default
                    : Vector.Exp(bond.LogBasis - _bonds[weights[j].GrowsTo].LogBasis) * weights[j].Projected;
                bond.Numerator = bond.Projected + Vector.Create(weights[j].Numerator);
            }
        }
    }

    /// <summary>A root is the only one if the partial sums of the terms there keep their sign (Laguerre).</summary>
    private void CheckSingle(Vector<double> root, Vector<double> level, Vector<double> variance, Vector<double> hasRoot)
    {
        Vector<double> sum = default, size = default, least = Vector<double>.One;
        for (int j = 0; j < _bonds.Length - 1; j++)
        {
            Vector<double> term = WeightOf(j, level) * Gaussian.Exp(_bonds[j].Exponent(root, variance));
            sum += term;
            size += Vector.Abs(term);
            least = Vector.Min(least, hasRoot & Lanes.Fma(size, Vector.Create(Rounding.Finest), sum));
        }

        if (!Vector.GreaterThanOrEqualAll(least, default))
        {
            throw Guard.Invalid(
                "on",
                $"is {_quantity}, whose amounts of both signs may let it meet the level {level[0]} at several rates",
                $"a watched quantity must move one way with the short rate");
        }
    }

    /// <summary>
    /// Newton's method on the logarithm of the negative terms less that of the positive ones, which is nearly straight.
    /// </summary>
    private Vector<double> Solve(Vector<double> level, Vector<double> variance)
    {
        Vector<double> x = default, lowest = Vector.Create(double.MinValue);
        for (int step = 1; ; step++)
        {
            Vector<double> topPositive = lowest, topNegative = lowest;
            for (int j = 0; j < _bonds.Length; j++)
            {
                Vector<double> weight = WeightOf(j, level), exponent = _bonds[j].Exponent(x, variance);
                topPositive = Vector.MaxNative(
                    topPositive, Vector.ConditionalSelect(Vector.GreaterThan(weight, default), exponent, lowest));
                topNegative = Vector.MaxNative(
                    topNegative, Vector.ConditionalSelect(Vector.LessThan(weight, default), exponent, lowest));
            }

            Vector<double> positive = default, negative = default, positiveSlope = default, negativeSlope = default;
            for (int j = 0; j < _bonds.Length; j++)
            {
                Vector<double> weight = WeightOf(j, level), isPositive = Vector.GreaterThan<double>(weight, default);
                Vector<double> top = Vector.ConditionalSelect(isPositive, topPositive, topNegative);
                Vector<double> size = Vector.Abs(weight) * Gaussian.Exp(_bonds[j].Exponent(x, variance) - top);
                positive += isPositive & size;
                negative += Vector.AndNot(size, isPositive);
                positiveSlope = Lanes.Fma(isPositive & size, _bonds[j].Slope, positiveSlope);
                negativeSlope = Lanes.Fma(Vector.AndNot(size, isPositive), _bonds[j].Slope, negativeSlope);
            }

            // With terms of one sign alone the gap is infinite, and so is the root.
            Vector<double> gap = Vector.Log(negative / positive), hasRoot = Vector.IsFinite(gap);
            Vector<double> change = hasRoot & (gap + (topNegative - topPositive));
            x += hasRoot & (change / (negativeSlope / negative - positiveSlope / positive));
            Vector<double> noise = Vector.Abs(x * _bonds[^1].Slope) * Rounding.Finest;
            if (step == ExponentialSum.MostSteps
                || !Vector.GreaterThanAny(Vector.Abs(change), noise + Vector.Create(ExponentialSum.LastGap)))
            {
                if (_mayTurn)
                {
                    Vector<double> root = step < ExponentialSum.MostSteps ? x : Vector.Create(double.NaN);
                    CheckSingle(root, level, variance, hasRoot);
                }

                return Vector.ConditionalSelect(hasRoot, x, gap);
            }
        }
    }

    /// <summary>One bond: its maturity, its price in units of the first, and its weights.</summary>
    internal struct Bond
    {
        public ModelLanes Maturity;
        public Vector<double> LogRatio;
        public Vector<double> Slope;
        public Vector<double> Numerator;
        public Vector<double> ByLevel;

        // ln of the projection curve over the discount curve, and the part of the numerator that depends on it.
        public Vector<double> LogBasis;
        public Vector<double> Projected;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Vector<double> Exponent(Vector<double> x, Vector<double> variance) =>
            Lanes.Fma(-Slope, Lanes.Fma(Slope * 0.5, variance, x), LogRatio);
    }
}
