namespace HullWhite.Barriers;

/// <summary>
/// Levenberg-Marquardt for a few unknowns of order one. MathNet's reports convergence on small residuals that it has
/// not fitted, and stays on a bound that it starts on; this one judges by the Gauss-Newton step, which no scaling of
/// the residuals changes.
/// </summary>
internal sealed record LeastSquares(double[] Point, double Cost, LeastSquares.Outcome Status)
{
    // Limits: on the steps, and on how far one moves an unknown. Derived: the tries at one step that take the damping
    // from the least that it can have fallen to up to its limit.
    private const int MostSteps = 100;
    private const double LongestMove = 1;
    private const int MostTries = MostSteps + 12;

    // Marquardt's choices of the first damping and its factor; and a limit, past which a step moves nothing.
    private const double FirstDamping = 1e-3;
    private const double DampingFactor = 10;
    private const double MostDamping = 1e8;

    // Derived: about the cube root of rounding, which is best for a central difference.
    private const double Bump = 1e-5;

    // Choices: the search ends at the first Gauss-Newton step. It has converged within the second, since rounding in
    // the cost hides the last digits of a minimum that leaves residuals.
    private const double NegligibleStep = 1e-11;
    private const double ConvergedStep = 1e-4;

    // Fitted, as shares of squared lengths: a column is a mix of the others if the first is all that is left of it, and
    // is nothing if it is the second of the longest.
    private const double DependentShare = 1e-12;
    private const double VanishingShare = 1e-18;

    public enum Outcome
    {
        Converged,
        Undetermined,
        Stalled,
    }

    public static double CostOf(double[] residuals) =>
        Dot(residuals, residuals) is var cost && double.IsNaN(cost) ? double.PositiveInfinity : cost;

    /// <summary>A residual is NaN where the point is out of bounds.</summary>
    public static LeastSquares Minimise(Func<double[], double[]> residuals, double[] point)
    {
        double[] current = residuals(point);
        double damping = FirstDamping;
        for (int step = 0; step < MostSteps; step++)
        {
            double[][] columns = [.. point.Select((_, unknown) => Slopes(residuals, point, unknown))];
            double newton = Step(columns, current, 0)?.Max(Math.Abs) ?? double.NaN;
            bool hasImproved = false;
            int tries = newton < NegligibleStep ? 0 : MostTries;
            for (; tries > 0 && !hasImproved && damping < MostDamping; tries--)
            {
                if (Step(columns, current, damping) is { } move)
                {
                    double[] trial = [.. point.Zip(move, (x, dx) => x + Math.Clamp(dx, -LongestMove, LongestMove))];
                    double[] tried = residuals(trial);
                    hasImproved = CostOf(tried) < CostOf(current);
                    (point, current) = hasImproved ? (trial, tried) : (point, current);
                }

                damping *= hasImproved ? 1 / DampingFactor : DampingFactor;
            }

            if (!hasImproved)
            {
                return new(point, CostOf(current), OutcomeOf(newton, columns));
            }
        }

        return new(point, CostOf(current), Outcome.Stalled);
    }

    private static Outcome OutcomeOf(double newton, double[][] columns) => newton < ConvergedStep ? Outcome.Converged
        : double.IsNaN(newton) && columns.All(column => column.All(double.IsFinite)) ? Outcome.Undetermined
        : Outcome.Stalled;

    private static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();

    private static double[] Slopes(Func<double[], double[]> residuals, double[] point, int unknown)
    {
        double[] Moved(double size) => residuals([.. point.Select((x, i) => i == unknown ? x + size : x)]);
        return [.. Moved(Bump).Zip(Moved(-Bump), (up, down) => (up - down) / (2 * Bump))];
    }

    /// <summary>
    /// Solves (JᵀJ + damping·diagonal)·step = −Jᵀr by elimination. Null if a column is all but a mix of the others.
    /// </summary>
    private static double[]? Step(double[][] columns, double[] residuals, double damping)
    {
        int count = columns.Length;
        double[] Equation(double[] row) => [.. columns.Select(column => Dot(row, column)), -Dot(row, residuals)];
        double[][] rows = [.. columns.Select(Equation)];
        double[] squares = [.. rows.Select((row, k) => row[k])];
        double largest = squares.Max();
        for (int k = 0; k < count; k++)
        {
            double[] pivot = rows[k];
            pivot[k] += damping * (squares[k] + DependentShare * largest);
            if (!(pivot[k] > (damping > 0 ? 0 : DependentShare * squares[k] + VanishingShare * largest)))
            {
                return null;
            }

            foreach (double[] row in rows.Where(row => row != pivot))
            {
                double factor = row[k] / pivot[k];
                for (int j = k; j <= count; j++)
                {
                    row[j] -= factor * pivot[j];
                }
            }
        }

        return [.. rows.Select((row, k) => row[count] / row[k])];
    }
}
