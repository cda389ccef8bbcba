using System.Numerics;
using HullWhite.Barriers.Numerics;
using static System.FormattableString;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// The walls of a <see cref="MovingWallProblem"/>, scaled by an exact power of two so that the horizon is about 1.
/// </summary>
internal sealed class FunctionWalls : Walls
{
    // Fitted: walls are searched for breaks as atan(y/FlatBeyond), so that one going to infinity shows as smooth and
    // one switched off shows as a jump.
    private const double FlatBeyond = 10;

    // Fitted: four segments of sixteen points see a feature of a hundredth of the horizon.
    private const int LeastSegments = 4;

    private readonly MovingWallProblem _problem;
    private readonly CancellationToken _cancellation;
    private readonly double[] _knots;

    public FunctionWalls(MovingWallProblem problem, CancellationToken cancellation)
    {
        _cancellation = cancellation;
        _problem = problem;
        Unit = problem.Horizon == 0 ? 1 : Math.ScaleB(1, Math.ILogB(problem.Horizon) / 2);
        Horizon = problem.Horizon / Unit / Unit;
        double[] declared = [.. problem.Knots.Select(knot => knot / Unit / Unit)];
        List<double> knots = [.. declared];
        foreach (Side side in Sides.Both)
        {
            string name = side == Side.Lower ? "lowerWall" : "upperWall";
            var finder =
                new BreakFinder(time => Math.Atan(Read(time)[side] / FlatBeyond), name, LeastScale: 1 / FlatBeyond);
            knots.AddRange(finder.Brackets(declared, 0, Horizon, Horizon * BreakFinder.Window));
        }

        _knots = Search.SortedDistinct(knots);
    }

    /// <summary>The caller's x for a scaled x of 1.</summary>
    public double Unit { get; }

    public double Horizon { get; }

    public override Watch Watch => Watch.Always;

    public override ReadOnlySpan<double> Knots => _knots;

    public override double LongestSegment => Horizon / LeastSegments;

    public override bool CountsAtKnots => true;

    public override double VarianceAt(double time) => time;

    public override WallLanes At(Vector<double> times)
    {
        Span<double> lower = stackalloc double[Lanes.Width], upper = stackalloc double[Lanes.Width];
        for (int i = 0; i < Lanes.Width; i++)
        {
            (_, lower[i], upper[i], _) = Read(times[i]);
        }

        Vector<double> lowers = Lanes.Of(lower)[0], uppers = Lanes.Of(upper)[0];
        Vector<double> nearest =
            Vector.Min(Vector.Min(Vector.Abs(lowers), Vector.Abs(uppers)), Vector.Create(2 * Plan.Farthest));
        return new WallLanes(times, lowers, uppers, (nearest + Vector.SquareRoot(times)) * (2 * Rounding.Unit));
    }

    private WallPoint Read(double time)
    {
        _cancellation.ThrowIfCancellationRequested();
        double t = time * Unit * Unit;
        double lower = _problem.LowerWall?.Invoke(t) ?? double.NegativeInfinity;
        double upper = _problem.UpperWall?.Invoke(t) ?? double.PositiveInfinity;
        if (!(lower < upper))
        {
            throw !(upper > double.NegativeInfinity)
                ? Guard.Broken(
                    Invariant($"upperWall({t})"), upper, $"it must be a number, or +Infinity where there is no wall")
                : Guard.Broken(
                    Invariant($"lowerWall({t})"), lower, $"it must be a number below the upper wall, {upper}");
        }

        return new WallPoint(time, lower / Unit, upper / Unit, 0);
    }
}
