using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>A bond's prices for settlement, per unit of the face value then outstanding, at its own spread.</summary>
public sealed class BondValuation
{
    internal BondValuation(Valuation dirty, double accruedInterest, double duration, double convexity)
    {
        DirtyPrice = dirty.Price;
        ErrorEstimate = dirty.ErrorEstimate;
        AccruedInterest = accruedInterest;
        EffectiveDuration = duration;
        EffectiveConvexity = convexity;
    }

    /// <summary>The price without accrued interest.</summary>
    public double CleanPrice => DirtyPrice - AccruedInterest;

    /// <summary>All that the buyer pays.</summary>
    public double DirtyPrice { get; }

    /// <summary>The interest accrued at settlement.</summary>
    public double AccruedInterest { get; }

    /// <summary>An estimate of the absolute numerical error of either price.</summary>
    public double ErrorEstimate { get; }

    /// <summary>
    /// (P₋ − P₊)/(2·shift·P), in years. P is the dirty price, and P₊ and P₋ are those with every continuously
    /// compounded zero rate raised and lowered by the shift.
    /// </summary>
    public double EffectiveDuration { get; }

    /// <summary>(P₊ − 2P + P₋)/(shift²·P), in years squared.</summary>
    public double EffectiveConvexity { get; }

    /// <summary>The prices, the duration and the convexity.</summary>
    public override string ToString() => $"Clean {new Valuation(CleanPrice, ErrorEstimate).Describe()}, dirty "
        + $"{Text.Of(DirtyPrice)}, duration {Text.Of(EffectiveDuration)}, convexity {Text.Of(EffectiveConvexity)}";
}
