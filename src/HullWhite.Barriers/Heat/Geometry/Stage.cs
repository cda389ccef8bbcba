using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>A stretch of time on which the walls absorb.</summary>
internal abstract class Stage
{
    public required double Start { get; init; }
}

/// <summary>A stage on which the variance and the walls are polynomials in the position z = (t − Start)/(End − Start).</summary>
internal sealed class Segment : Stage
{
    public required double End { get; init; }

    public required ArraySegment<double> Variance { get; init; }

    public required double EndVariance { get; init; }

    /// <summary>Empty if the wall is absent or out of reach.</summary>
    public required ArraySegment<double> Lower { get; init; }

    /// <inheritdoc cref="Lower"/>
    public required ArraySegment<double> Upper { get; init; }

    /// <summary>Whether it carries on from the stage before with no kink.</summary>
    public required bool Continues { get; init; }

    public double Duration => End - Start;

    public ReadOnlySpan<Side> ActiveSides => Sides.Both[(Lower.Count > 0 ? 0 : 1)..(Upper.Count > 0 ? 2 : 1)];

    public ReadOnlySpan<double> Wall(Side side) => side == Side.Lower ? Lower : Upper;

    public double VarianceAt(double position) => position == 1 ? EndVariance : Horner.Value(Variance, position);

    public double TimeAt(double position) => position == 1 ? End : Start + Duration * position;

    public double PositionAt(double time) => (time - Start) / Duration;
}
