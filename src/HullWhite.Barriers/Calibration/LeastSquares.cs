namespace HullWhite.Barriers;

/// <summary>
/// Levenberg-Marquardt for a few unknowns of order one. MathNet's reports convergence on small residuals that it has not fitted,
/// and stays on a bound that it starts on; this one judges by the Gauss-Newton step, which no scaling of the residuals changes.
/// </summary>
internal sealed record LeastSquares(double[] Point, double Cost, LeastSquares.Outcome Status)
{
    private const int MostSteps = 100;
    private const double Bump = 1e-5;

    public enum Outcome
    {
        Converged,
        Undetermined,
        Stalled,
    }

    public static double CostOf(double[] residuals) => Dot(residuals, residuals) is var cost && double.IsNaN(cost) ? double.PositiveInfinity : cost;

    /// <summary>A residual is NaN where the point is out of bounds.</summary>
    public static LeastSquares Minimise(Func<double[], double[]> residuals, double[] point)
    {
        double[] current = residuals(point);
        double damping = 1e-3;
        for (int step = 0; step < MostSteps; step++)
        {
            double[][] columns = [.. point.Select((_, j) => residuals(Moved(point, j, Bump)).Zip(residuals(Moved(point, j, -Bump)), (up, down) => (up - down) / (2 * Bump)).ToArray())];
            double newton = Step(columns, current, 0)?.Max(Math.Abs) ?? double.NaN;
            bool improved = false;
            for (; !improved && newton is not < 1e-11 && damping < 1e8; damping *= improved ? 0.1 : 10)
            {
                if (Step(columns, current, damping) is { } move && point.Zip(move, (x, dx) => x + Math.Clamp(dx, -1, 1)).ToArray() is var trial
                    && residuals(trial) is var tried && CostOf(tried) < CostOf(current))
                {
                    (point, current, improved) = (trial, tried, true);
                }
            }

            if (!improved)
            {
                // Rounding in the cost hides the last digits of a minimum that leaves residuals.
                return new(point, CostOf(current), newton < 1e-4 ? Outcome.Converged : double.IsNaN(newton) && columns.All(column => column.All(double.IsFinite)) ? Outcome.Undetermined : Outcome.Stalled);
            }
        }

        return new(point, CostOf(current), Outcome.Stalled);
    }

    private static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();

    private static double[] Moved(double[] point, int index, double size) => [.. point.Select((x, i) => i == index ? x + size : x)];

    /// <summary>Solves (JᵀJ + damping·diagonal)·step = −Jᵀr by elimination. Null if a column is all but a mix of the others.</summary>
    private static double[]? Step(double[][] columns, double[] residuals, double damping)
    {
        int count = columns.Length;
        double[][] rows = [.. columns.Select((row, i) => columns.Select((column, j) => Dot(row, column) * (i == j ? 1 + damping : 1)).Append(-Dot(row, residuals)).ToArray())];
        double largest = columns.Max(column => Dot(column, column));
        for (int k = 0; k < count; k++)
        {
            rows[k][k] += 1e-12 * damping * largest;
            if (!(rows[k][k] > (damping > 0 ? 0 : 1e-12 * Dot(columns[k], columns[k]) + 1e-18 * largest)))
            {
                return null;
            }

            double[] pivot = rows[k];
            rows = [.. rows.Select(row => row == pivot ? row : [.. row.Zip(pivot, (entry, above) => entry - row[k] / pivot[k] * above)])];
        }

        return [.. rows.Select((row, k) => row[count] / row[k])];
    }
}
