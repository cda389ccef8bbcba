using System.Diagnostics.CodeAnalysis;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>The solution of a <see cref="MovingWallProblem"/> at the start.</summary>
/// <param name="Value">The mean payoff.</param>
/// <param name="ErrorEstimate">An estimate of the absolute error, at most the tolerance.</param>
public readonly record struct MovingWallSolution(double Value, double ErrorEstimate)
{
    /// <summary>The value and its error estimate, in the invariant culture.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{Text.Of(Value)} (error estimate {ErrorEstimate:G2})");
}

/// <summary>Solves first-passage problems for Brownian motion between one moving wall or two.</summary>
public static class MovingWallSolver
{
    /// <summary>
    /// Solves to an absolute tolerance. Rounding allows about 1e-13 of Amount·exp(½·Growth²·horizon), however little of
    /// a piece lies between the walls.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The tolerance is not positive, a wall returns NaN, or the lower wall is at or above the upper.
    /// </exception>
    /// <exception cref="ConvergenceException">The tolerance was not reached.</exception>
    [SuppressMessage("ApiDesign", "RS0027", Justification = "The longer overload has no defaults, so none clash.")]
    public static MovingWallSolution Solve(
        MovingWallProblem problem, double tolerance = 1e-9, PricingMethod method = PricingMethod.Automatic) =>
        Solve(problem, tolerance, method, CancellationToken.None);

    /// <inheritdoc cref="Solve(MovingWallProblem, double, PricingMethod)"/>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public static MovingWallSolution Solve(
        MovingWallProblem problem, double tolerance, PricingMethod method, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(problem);
        var settings =
            new SolverSettings(Guard.Positive(tolerance), Guard.Defined(method)) { Cancellation = cancellationToken };
        cancellationToken.ThrowIfCancellationRequested();
        using var arena = new Arena();
        var walls = new FunctionWalls(problem, cancellationToken);
        Claim ClaimOf(PayoffPiece piece)
        {
            cancellationToken.ThrowIfCancellationRequested();
            double mean = piece.Amount * Math.Exp(0.5 * piece.Growth * piece.Growth * problem.Horizon);
            var whole = Claim.Single(walls.Horizon, walls.Horizon, new Term(mean, -piece.Growth * walls.Unit), arena);
            return whole.Within(piece.From / walls.Unit, piece.To / walls.Unit);
        }

        Claim[] claims = [.. problem.Pieces.Select(ClaimOf)];
        Span<Solution> result = [default];
        HeatEngine.Solve(walls, claims, settings, arena, result);
        ConvergenceException.ThrowIfMissed(result[0].Value, result[0].Error, tolerance);
        return new MovingWallSolution(result[0].Value, result[0].Error);
    }
}
