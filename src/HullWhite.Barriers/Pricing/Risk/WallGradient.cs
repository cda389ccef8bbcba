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
    private readonly Vector<double>[] _prices = new Vector<double>[walls.On.Bonds.Length];
    private readonly Vector<double>[] _byBasis = new Vector<double>[walls.On.Bonds.Length];

    /// <summary>Whether the walls are a payoff's trigger, whose level is no barrier's.</summary>
    public bool IsTrigger { get; init; }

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
            if (walls.Quantity?.Moves(j) is false && walls.On.Bonds[j].Maturity is var maturity)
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

        sums.AddLevel(isLower, IsTrigger ? 0 : Vector.Sum(byLevel));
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
            // A bond on its wall is worth the level, which may be below the range of the faster exponential.
            _prices[j] = j == 0 ? Vector<double>.One : Vector.Exp(bonds[j].Exponent(x, variance));
            steepness = Lanes.Fma(quantity.WeightOf(j, level) * _prices[j], bonds[j].Slope, steepness);
            byLevel += _prices[j] * bonds[j].ByLevel;
        }

        // A wall at infinity has no weight.
        Vector<double> counts = Vector.IsFinite(x * byPlace / steepness), perSize = counts & (byPlace / steepness);
        Vector<double> firstLog = default, firstDuration = -byPlace * variance;
        byVariance += byPlace * toHorizon;
        for (int j = 1; j < bonds.Length; j++)
        {
            Vector<double> byLog = counts & (quantity.WeightOf(j, level) * _prices[j] * perSize);
            Vector<double> slope = bonds[j].Slope;
            Vector<double> byDuration = counts & (-byLog * Lanes.Fma(slope, variance, x));
            byVariance -= byLog * slope * slope * 0.5;
            firstLog -= byLog;
            firstDuration -= byDuration;
            AddBond(j, bonds[j].Maturity.Time, byLog, byDuration, default);
        }

        sums.AddLevel(isLower, IsTrigger ? 0 : Vector.Sum(counts & (byLevel * perSize)));
        sums.AddHorizon(Vector.Dot(byPlace, variance));
        AddBond(0, quantity.First.Time, firstLog, firstDuration, quantity.StartsNow ? byVariance : default);
        if (!quantity.StartsNow)
        {
            sums.Parameters.Add(now.Time, byVariance, default);
        }

        if (walls.On.Index is { } index)
        {
            AddBasis(bonds, index, counts, perSize);
        }
    }

    /// <summary>
    /// A projected weight is multiplied by the basis at its own bond over that at the end of its period.
    /// </summary>
    private void AddBasis(
        ReadOnlySpan<QuantityLanes.Bond> bonds, string index, Vector<double> counts, Vector<double> perSize)
    {
        _byBasis.AsSpan().Clear();
        for (int j = 0; j < bonds.Length; j++)
        {
            Vector<double> byGrowth = counts & (bonds[j].Projected * _prices[j] * perSize);
            _byBasis[walls.On.Bonds[j].GrowsTo] -= byGrowth;
            sums.AddLogDiscount(bonds[j].Maturity.Time, _byBasis[j] + byGrowth, index);
            sums.AddLogDiscount(bonds[j].Maturity.Time, -_byBasis[j] - byGrowth);
        }
    }

    private void AddBond(
        int bond, Vector<double> maturity, Vector<double> byLog, Vector<double> byDuration, Vector<double> byVariance)
    {
        if (walls.Quantity?.Moves(bond) is true)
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
