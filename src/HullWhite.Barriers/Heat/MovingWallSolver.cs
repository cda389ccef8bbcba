using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>The solution of a <see cref="MovingWallProblem"/> at the start.</summary>
/// <param name="Value">The mean payoff.</param>
/// <param name="ErrorEstimate">An estimate of the absolute error, at most the tolerance.</param>
public readonly record struct MovingWallSolution(double Value, double ErrorEstimate);

/// <summary>Solves first-passage problems for Brownian motion between one moving wall or two.</summary>
public static class MovingWallSolver
{
    /// <summary>Solves to an absolute tolerance.</summary>
    /// <exception cref="ArgumentException">The tolerance is not positive, a wall returns NaN, or the lower wall is at or above the upper.</exception>
    /// <exception cref="ConvergenceException">The tolerance was not reached.</exception>
    public static MovingWallSolution Solve(MovingWallProblem problem, double tolerance = 1e-9, PricingMethod method = PricingMethod.Automatic)
    {
        ArgumentNullException.ThrowIfNull(problem);
        var settings = new SolverSettings(Guard.Positive(tolerance) / Math.Max(1, problem.Payoff.Length), Guard.Defined(method));
        using var arena = new Arena();
        double horizon = problem.Horizon;
        Claim[] claims = [.. problem.Payoff.Select(piece => Claim
            .Single(horizon, horizon, new Term(piece.Amount * Math.Exp(0.5 * piece.Growth * piece.Growth * horizon), -piece.Growth), arena)
            .Within(piece.From, piece.To))];
        Span<Solution> result = [default];
        HeatEngine.Solve(new FunctionWalls(problem), claims, settings, arena, result);
        ConvergenceException.ThrowIfMissed(result[0].Value, result[0].Error, tolerance);
        return new MovingWallSolution(result[0].Value, result[0].Error);
    }

    private sealed class FunctionWalls : Walls
    {
        private readonly MovingWallProblem _problem;
        private readonly double[] _knots;

        public FunctionWalls(MovingWallProblem problem)
        {
            _problem = problem;
            List<double> knots = [];
            foreach (Side side in Sides.Both)
            {
                // Far walls are flattened, so that one going to infinity shows as smooth and one switched off shows as a jump.
                double root = Math.Sqrt(problem.Horizon);
                BreakFinder.AddKnots(time => Math.Atan(At(time)[side] / (10 * root)), problem.Knots, 0, problem.Horizon, problem.Horizon * BreakFinder.Window, 0.1, side == Side.Lower ? "lowerWall" : "upperWall", knots);
            }

            _knots = Search.SortedDistinct(knots);
        }

        public override Watch Watch => Watch.Always;

        public override ReadOnlySpan<double> Knots => _knots;

        public override double LongestSegment => _problem.Horizon / 4;

        public override WallPoint At(double time)
        {
            double lower = _problem.LowerWall?.Invoke(time) ?? double.NegativeInfinity, upper = _problem.UpperWall?.Invoke(time) ?? double.PositiveInfinity;
            if (!(lower < upper))
            {
                throw double.IsNaN(upper)
                    ? Guard.Broken(FormattableString.Invariant($"upperWall({time})"), upper, $"it must be a number")
                    : Guard.Broken(FormattableString.Invariant($"lowerWall({time})"), lower, $"it must be a number below the upper wall, {upper}");
            }

            double nearest = Math.Min(Math.Min(Math.Abs(lower), Math.Abs(upper)), 20 * Math.Sqrt(_problem.Horizon));
            return new WallPoint(time, lower, upper, 4e-16 * (nearest + Math.Sqrt(time)));
        }
    }
}
