using System.Numerics;
using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// The chain rule from the place of a wall to the model and the levels: <see cref="ModelWalls"/> in reverse.
/// </summary>
internal sealed class WallGradient(HullWhiteModel model, ModelWalls walls, LadderSums sums)
{
    // For each bond of a fixed maturity, the derivatives so far by its ln P and by its duration.
    private readonly (double LogDiscount, double Duration)[] _fixed = new (double, double)[walls.On.Bonds.Length];
    private readonly Vector<double>[] _sizes = new Vector<double>[walls.On.Bonds.Length];

    public void Add(Side side, Vector<double> times, Vector<double> byPlace, Vector<double> byVariance)
    {
        WallLanes places = walls.At(times);
        Vector<double> place = side == Side.Lower ? places.Lower : places.Upper;
        if (walls.Quantity is { } quantity)
        {
            AddBonds(quantity, (side == Side.Lower) == walls.On.IsRate, place, byPlace, byVariance);
        }
        else
        {
            AddShortRate(side == Side.Lower, place, byPlace, byVariance);
        }
    }

    /// <summary>Hands on what was kept for the bonds of fixed maturity.</summary>
    public void Finish()
    {
        for (int j = 0; j < _fixed.Length; j++)
        {
            if (walls.On.Bonds[j] is { Rolls: false, Maturity: var maturity })
            {
                sums.AddLogDiscount(maturity, _fixed[j].LogDiscount);
                sums.Parameters.Add(maturity, 0, _fixed[j].Duration);
            }
        }
    }

    /// <summary>The wall is (level − f)/E + c·v, where c is the duration from now to the horizon.</summary>
    private void AddShortRate(bool isLower, Vector<double> place, Vector<double> byPlace, Vector<double> byVariance)
    {
        ref readonly ModelLanes now = ref walls.Now;
        Vector<double> toHorizon = model.Between(now, walls.Horizon), byLevel = byPlace / now.Decay;
        for (int i = 0; i < Lanes.Width; i++)
        {
            (double time, bool after) = walls.ForwardTime(now.Time[i]);
            sums.AddForward(time, after, -byLevel[i]);
        }

        sums.AddLevel(isLower, Vector.Sum(byLevel));
        sums.Parameters.AddLogDecay(now.Time, -byPlace * (place - toHorizon * now.Variance));
        sums.Parameters.Add(now.Time, byVariance + byPlace * toHorizon, -byPlace * now.Variance);
        sums.AddHorizon(Vector.Dot(byPlace, now.Variance));
    }

    /// <summary>
    /// The wall is x + c·v, where c is the duration from the first bond to the horizon, and x is the root of a sum of
    /// terms. A term's exponent moves the root by the term's size over Σ size·slope.
    /// </summary>
    private void AddBonds(
        QuantityLanes quantity, bool isLower, Vector<double> place, Vector<double> byPlace, Vector<double> byVariance)
    {
        ref readonly ModelLanes now = ref quantity.Now;
        ReadOnlySpan<QuantityLanes.Bond> bonds = quantity.Bonds;
        Vector<double> toHorizon = model.Between(quantity.First, walls.Horizon), variance = now.Variance;
        Vector<double> x = place - toHorizon * variance, level = walls.LevelAt(now.Time, isLower);
        Vector<double> steepness = default, byLevel = default;
        for (int j = 0; j < bonds.Length; j++)
        {
            Vector<double> price = j == 0 ? Vector<double>.One : Gaussian.Exp(bonds[j].Exponent(x, variance));
            _sizes[j] = quantity.WeightOf(j, level) * price;
            steepness = Lanes.Fma(_sizes[j], bonds[j].Slope, steepness);
            byLevel += price * quantity.WeightByLevel(j);
        }

        // A wall at infinity has no weight.
        Vector<double> counts = Vector.IsFinite(x * byPlace / steepness), perSize = counts & (byPlace / steepness);
        Vector<double> firstLog = default, firstDuration = -byPlace * variance;
        byVariance += byPlace * toHorizon;
        for (int j = 1; j < bonds.Length; j++)
        {
            Vector<double> byLog = counts & (_sizes[j] * perSize), slope = bonds[j].Slope;
            Vector<double> byDuration = counts & (-byLog * Lanes.Fma(slope, variance, x));
            byVariance -= byLog * slope * slope * 0.5;
            firstLog -= byLog;
            firstDuration -= byDuration;
            AddBond(j, bonds[j].Maturity.Time, byLog, byDuration, default);
        }

        sums.AddLevel(isLower, Vector.Sum(counts & (byLevel * perSize)));
        sums.AddHorizon(Vector.Dot(byPlace, variance));
        bool isNow = walls.On.Bonds[0] is { Rolls: true, Maturity: 0 };
        AddBond(0, quantity.First.Time, firstLog, firstDuration, isNow ? byVariance : default);
        if (!isNow)
        {
            sums.Parameters.Add(now.Time, byVariance, default);
        }
    }

    private void AddBond(
        int bond, Vector<double> maturity, Vector<double> byLog, Vector<double> byDuration, Vector<double> byVariance)
    {
        if (walls.On.Bonds[bond].Rolls)
        {
            sums.AddLogDiscount(maturity, byLog);
            sums.Parameters.Add(maturity, byVariance, byDuration);
        }
        else
        {
            _fixed[bond].LogDiscount += Vector.Sum(byLog);
            _fixed[bond].Duration += Vector.Sum(byDuration);
        }
    }
}
