using System.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// Walls under the measure that adds tilt·v to x, whose reward is paid only after one time and up to another.
/// </summary>
internal sealed class TiltedWalls(Walls walls, double tilt, double from = 0, double to = 0) : Walls
{
    public override double Tilt => tilt;

    public override Watch Watch => walls.Watch;

    public override ReadOnlySpan<double> Knots => walls.Knots;

    public override double LongestSegment => walls.LongestSegment;

    public override WallLanes At(Vector<double> times) => walls.At(times).Tilted(tilt);

    public override double VarianceAt(double time) => walls.VarianceAt(time);

    public override (Vector<double> Amount, Vector<double> Slope) Reward(Vector<double> times)
    {
        (Vector<double> amount, Vector<double> slope) = walls.Reward(times);
        Vector<double> isPaid = Vector.GreaterThan<double>(times, Vector.Create(from))
            & Vector.LessThanOrEqual<double>(times, Vector.Create(to));
        return (isPaid & amount, slope - Vector.Create(tilt));
    }
}
