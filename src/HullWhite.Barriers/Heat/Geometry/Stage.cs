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

    /// <summary>
    /// The time, close to <paramref name="time"/>, at which the fitted variance is the true one. The fit is only as good as the walls
    /// need, which is far less than a payoff needs. A mismatch within rounding is left, since a fast wall would magnify the move.
    /// </summary>
    public double TimeOfVariance(double variance, double time)
    {
        double position = PositionAt(time), fitted = VarianceAt(position), slack = Gate.Stillness * variance;
        if (position >= 1 || Math.Abs(fitted - variance) <= slack)
        {
            return time;
        }

        // Two Newton steps take the loosest fit, 1e-6 of the segment's variance, down to rounding.
        for (int step = 0; step < 2; step++)
        {
            position = Math.Clamp(position + (variance - VarianceAt(position)) / Horner.Slope(Variance, position, position), 0, 1);
        }

        return TimeAt(position);
    }
}
