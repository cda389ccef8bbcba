namespace HullWhite.Barriers.Heat;

/// <summary>The points at which a field is wanted, or where the function paired with it is rough. Quadrature is refined for them.</summary>
internal readonly ref struct Targets(double clock, ReadOnlySpan<double> offsets, ReadOnlySpan<double> places, bool areEdges = false)
{
    public double Clock { get; } = clock;

    /// <summary>Clocks measured from <see cref="Clock"/>, the least first.</summary>
    public ReadOnlySpan<double> Offsets { get; } = offsets;

    public ReadOnlySpan<double> Places { get; } = places;

    /// <summary>How far quadrature is graded toward the end of a panel, as the square root of a share of it. A payoff is bounded, so a sliver holds little of it.</summary>
    public double Finest => areEdges ? 1e-5 : 1e-13;

    public double LeastOffset => Offsets.IsEmpty ? 0 : Offsets[0];

    /// <summary>The box that holds the targets. A payoff, unlike the kernel, is felt everywhere.</summary>
    public (double Low, double High, double MostOffset) Bounds()
    {
        (double low, double high) = areEdges ? (double.NegativeInfinity, double.PositiveInfinity) : (Places[0], Places[0]);
        foreach (double place in areEdges ? [] : Places)
        {
            (low, high) = (place < low ? place : low, place > high ? place : high);
        }

        return (low, high, Offsets.IsEmpty ? 0 : Offsets[^1]);
    }
}
