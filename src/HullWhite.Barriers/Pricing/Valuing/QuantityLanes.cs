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
        for (int j = 0; j < weights.Length; j++)
        {
            if (!weights[j].Rolls)
            {
                _bonds[j].Maturity = new ModelLanes(model.At(weights[j].Maturity));
            }

            if (!weights[0].Rolls)
            {
                Relate(j);
            }
        }
    }

    /// <summary>The maturity of the first bond.</summary>
    public ref readonly ModelLanes First => ref _bonds[0].Maturity;

    public ReadOnlySpan<Bond> Bonds => _bonds;

    /// <summary>The model at the times last moved to.</summary>
    public ref ModelLanes Now =>
        ref _quantity.Bonds[0] is { Rolls: true, Maturity: 0 } ? ref _bonds[0].Maturity : ref _now;

    /// <summary>A bound on the rounding of a root, but for its own size.</summary>
    public Vector<double> Noise(Vector<double> variance)
    {
        ref readonly Bond last = ref _bonds[^1];
        Vector<double> logs =
            Vector.Abs(First.LogDiscount) + Vector.Abs(last.Maturity.LogDiscount) + Vector.Create(2.0);
        return logs * Rounding.Unit / last.Slope + last.Slope * variance * Rounding.Chain;
    }

    /// <summary>Moves the bonds that roll, and returns the model at the times themselves.</summary>
    public ref readonly ModelLanes MoveTo(Vector<double> times)
    {
        ReadOnlySpan<BondWeight> weights = _quantity.Bonds;
        ref ModelLanes now = ref Now;
        _model.At(times, ref now);
        for (int j = 0; j < weights.Length && weights[0].Rolls; j++)
        {
            if (weights[j] is { Rolls: true, Maturity: > 0 })
            {
                _model.At(times + Vector.Create(weights[j].Maturity), ref _bonds[j].Maturity);
            }

            if (j > 0)
            {
                Relate(j);
            }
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
        if (level[0] != last.Level)
        {
            last = (level[0], LogOfWeights(level[0]));
        }

        Vector<double> log = level == Vector.Create(last.Level)
            ? Vector.Create(last.Log)
            : Lanes.Each(level, this, static (quantity, value) => quantity.LogOfWeights(value));
        ref readonly Bond bond = ref _bonds[1];
        return (log + bond.LogRatio) / bond.Slope - bond.Slope * variance * 0.5;
    }

    /// <summary>
    /// A bond's weight in numerator − level·denominator, with the sign that makes the sum rise with x.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> WeightOf(int bond, Vector<double> level) =>
        Lanes.Fma(level, WeightByLevel(bond), _orientation * _quantity.Bonds[bond].Numerator);

    public double WeightByLevel(int bond) => -_orientation * _quantity.Bonds[bond].Denominator;

    private double LogOfWeights(double level) =>
        Math.Log(
            Math.Max(0, -WeightOf(1, Vector.Create(level))[0]) / Math.Max(0, WeightOf(0, Vector.Create(level))[0]));

    private void Relate(int bond)
    {
        _bonds[bond].LogRatio = _bonds[bond].Maturity.LogDiscount - First.LogDiscount;
        _bonds[bond].Slope = Vector.Abs(_model.Between(First, _bonds[bond].Maturity));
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
                return Vector.ConditionalSelect(hasRoot, x, gap);
            }
        }
    }

    /// <summary>One bond: its maturity, and its price in units of the first.</summary>
    internal struct Bond
    {
        public ModelLanes Maturity;
        public Vector<double> LogRatio;
        public Vector<double> Slope;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Vector<double> Exponent(Vector<double> x, Vector<double> variance) =>
            Lanes.Fma(-Slope, Lanes.Fma(Slope * 0.5, variance, x), LogRatio);
    }
}
