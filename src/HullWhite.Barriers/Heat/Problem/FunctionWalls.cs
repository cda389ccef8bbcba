using HullWhite.Barriers.Numerics;
using static System.FormattableString;

namespace HullWhite.Barriers.Heat;

/// <summary>The walls of a <see cref="MovingWallProblem"/>, scaled by a power of two, which is exact, so that the horizon is about 1.</summary>
internal sealed class FunctionWalls : Walls
{
    private readonly MovingWallProblem _problem;
    private readonly double[] _knots;

    public FunctionWalls(MovingWallProblem problem)
    {
        (_problem, Unit) = (problem, problem.Horizon == 0 ? 1 : Math.ScaleB(1, Math.ILogB(problem.Horizon) / 2));
        Horizon = problem.Horizon / Unit / Unit;
        double[] declared = [.. problem.Knots.Select(knot => knot / Unit / Unit)];
        List<double> knots = [.. declared];
        foreach (Side side in Sides.Both)
        {
            // Far walls are flattened, so that one going to infinity shows as smooth and one switched off shows as a jump.
            var finder = new BreakFinder(time => Math.Atan(0.1 * At(time)[side]), side == Side.Lower ? "lowerWall" : "upperWall", LeastScale: 0.1);
            knots.AddRange(finder.Brackets(declared, 0, Horizon, Horizon * BreakFinder.Window));
        }

        _knots = Search.SortedDistinct(knots);
    }

    /// <summary>The caller's x for a scaled x of 1.</summary>
    public double Unit { get; }

    public double Horizon { get; }

    public override Watch Watch => Watch.Always;

    public override ReadOnlySpan<double> Knots => _knots;

    public override double LongestSegment => Horizon / 4;

    public override bool CountsAtKnots => true;

    public override double VarianceAt(double time) => time;

    public override WallPoint At(double time)
    {
        double t = time * Unit * Unit, lower = _problem.LowerWall?.Invoke(t) ?? double.NegativeInfinity, upper = _problem.UpperWall?.Invoke(t) ?? double.PositiveInfinity;
        if (!(lower < upper))
        {
            throw !(upper > double.NegativeInfinity)
                ? Guard.Broken(Invariant($"upperWall({t})"), upper, $"it must be a number, or +Infinity where there is no wall")
                : Guard.Broken(Invariant($"lowerWall({t})"), lower, $"it must be a number below the upper wall, {upper}");
        }

        double nearest = Math.Min(Math.Min(Math.Abs(lower), Math.Abs(upper)) / Unit, 40);
        return new WallPoint(time, lower / Unit, upper / Unit, 4e-16 * (nearest + Math.Sqrt(time)));
    }
}
