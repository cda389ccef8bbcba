namespace HullWhite.Barriers.Heat;

/// <summary>The points at which a field is wanted, or where the function paired with it is rough. Quadrature is refined for them.</summary>
internal readonly ref struct Targets(double clock, ReadOnlySpan<double> offsets, ReadOnlySpan<double> places, double finest = 1e-13)
{
    public double Clock { get; } = clock;

    /// <summary>Clocks measured from <see cref="Clock"/>, the least first.</summary>
    public ReadOnlySpan<double> Offsets { get; } = offsets;

    public ReadOnlySpan<double> Places { get; } = places;

    /// <summary>How far quadrature is graded toward the end of a panel, as the square root of a share of it.</summary>
    public double Finest { get; } = finest;

    public double LeastOffset => Offsets.IsEmpty ? 0 : Offsets[0];
}
