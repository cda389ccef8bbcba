using System.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>The points at which a field is wanted, or the edges of the payoffs that are paired with it.</summary>
internal readonly ref struct Targets(
    double clock, ReadOnlySpan<Vector<double>> offsets, ReadOnlySpan<Vector<double>> places)
{
    public double Clock => clock;

    /// <summary>Clocks measured from <see cref="Clock"/>, in rising order.</summary>
    public ReadOnlySpan<Vector<double>> Offsets { get; } = offsets;

    public ReadOnlySpan<Vector<double>> Places { get; } = places;

    /// <summary>
    /// The most that a unit of mass, wrongly seen from here, can move a value; over the error allowed.
    /// </summary>
    public required double Weight { get; init; }

    /// <summary>The width of x on which mass counts. Mass that has spread wider counts in proportion.</summary>
    public double Width { get; init; } = double.PositiveInfinity;

    /// <summary>For the nodes of a panel, its wall.</summary>
    public TargetWall? Wall { get; init; }

    /// <summary>Whether they stand for the wall's start, and lie a little ahead of it only to avoid rounding.</summary>
    public bool IsAhead { get; init; }

    /// <summary>
    /// For the edges of payoffs, a positive bound on the slopes of their terms. Unlike the kernel those are felt
    /// everywhere.
    /// </summary>
    public double PayoffSlope { get; init; }
}

/// <summary>Where a wall starts on a panel, the panel's length, and the range of the wall's speed.</summary>
internal readonly record struct TargetWall(double StartPlace, double Length, double LeastSpeed, double MostSpeed);
