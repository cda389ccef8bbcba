namespace HullWhite.Barriers.Heat;

public sealed class MovingWallProblem
{
    public MovingWallProblem(
        double horizon,
        Func<double, double>? lowerWall = null,
        Func<double, double>? upperWall = null,
        IEnumerable<PayoffPiece>? payoff = null,
        IEnumerable<double>? knots = null) => throw null;
}

public readonly record struct MovingWallSolution(double Value, double ErrorEstimate);

public static class MovingWallSolver
{
    public static MovingWallSolution Solve(
        MovingWallProblem problem,
        double tolerance = 1e-9,
        PricingMethod method = PricingMethod.Automatic) => throw null;
}

public sealed record PayoffPiece(
    double Amount, double Growth = 0, double From = double.NegativeInfinity, double To = double.PositiveInfinity);
