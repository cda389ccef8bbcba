namespace HullWhite.Barriers.Heat;

/// <summary>The points at which a field is wanted, or the edges of the payoffs that are paired with it. Quadrature is refined for them.</summary>
internal readonly ref struct Targets
{
    private readonly double _low = double.NegativeInfinity;
    private readonly double _high = double.PositiveInfinity;

    public Targets(double clock, ReadOnlySpan<double> offsets, ReadOnlySpan<double> places, bool areEdges = false)
    {
        // A payoff is bounded, so a sliver of a panel holds little of it; but unlike the kernel it is felt everywhere.
        (Clock, Finest) = (clock, areEdges ? 1e-5 : 1e-13);
        Offsets = offsets;
        Places = places;
        if (!areEdges)
        {
            (_low, _high) = (places[0], places[0]);
            foreach (double place in places)
            {
                (_low, _high) = (double.MinNative(_low, place), double.MaxNative(_high, place));
            }
        }
    }

    public double Clock { get; }

    /// <summary>Clocks measured from <see cref="Clock"/>: the least first, and the greatest last.</summary>
    public ReadOnlySpan<double> Offsets { get; }

    public ReadOnlySpan<double> Places { get; }

    /// <summary>How far quadrature is graded toward the end of a panel, as the square root of a share of it.</summary>
    public double Finest { get; }

    /// <summary>In a forward march, the time of the targets if it falls inside the last panel, whose remainder is then left out.</summary>
    public double Until { get; init; } = double.PositiveInfinity;

    public double LeastOffset => Offsets.IsEmpty ? 0 : Offsets[0];

    /// <summary>Whether sources on a curve between two places, of at most this age, can matter. The curve may bulge a little past its ends.</summary>
    public bool MayFeel(double from, double to, double age)
    {
        double centre = 0.5 * (from + to), distance = double.MaxNative(_low - centre, centre - _high) - 0.7 * Math.Abs(to - from);
        return distance < 0 || distance * distance < (HeatKernel.Reach + 1) * (HeatKernel.Reach + 1) * (age + Offsets[^1]);
    }
}
