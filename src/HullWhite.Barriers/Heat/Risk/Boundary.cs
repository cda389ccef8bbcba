namespace HullWhite.Barriers.Heat;

/// <summary>
/// One end of an interval on which the density ρ meets a value J at an instant. Both solve the heat equation, in
/// opposite directions, so ∫ρ·J feels a change of the variance only through its ends.
/// </summary>
internal readonly record struct Boundary(Side Side, double Place, FieldPoint Density, FieldPoint Value)
{
    public double ByPlace => -Side.Inward() * Density.Value * Value.Value;

    /// <summary>±½·(ρ·J′ − ρ′·J), and the move of the place in a measure that adds tilt·v to x.</summary>
    public double ByVariance(double tilt) =>
        0.5 * Side.Inward() * (Density.Value * Value.Slope - Density.Slope * Value.Value) + tilt * ByPlace;

    /// <summary>Its part of the imbalance of <see cref="TwoPasses"/>.</summary>
    public double ByScale(double variance) => 2 * variance * ByVariance(tilt: 0) + Place * ByPlace;

    /// <summary>Reports it as a cut of a gate, and returns its part of the imbalance.</summary>
    public double ReportOn(Gate gate, double tilt, Sensitivities sensitivities)
    {
        sensitivities.AddCut(Side, gate.TimeOf(Side, Place), ByPlace, ByVariance(tilt));
        return ByScale(gate.Variance);
    }
}
