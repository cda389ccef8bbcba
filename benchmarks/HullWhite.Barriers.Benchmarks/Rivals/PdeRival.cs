namespace HullWhite.Barriers.Benchmarks.Rivals;

/// <summary>
/// A second-order scheme, run on one grid or on several, each twice as fine, with Richardson extrapolation between
/// them.
/// </summary>
public abstract class PdeRival(string scheme, int levels, MeshShape shape) : IRival
{
    public string Name => levels == 1 ? scheme : FormattableString.Invariant($"{scheme}-richardson{levels}");

    public IEnumerable<Grid> Ladder => Grid.Ladder(shape.StepsPerNode);

    private protected MeshShape Shape => shape;

    public double[] Price(KnockOutProblem problem, Grid grid)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(grid.SpaceNodes, SpaceMesh.SpotNodes);
        ArgumentOutOfRangeException.ThrowIfLessThan(grid.TimeSteps, 1);
        var process = new GapProcess(problem, shape.Core);
        var prices = new double[problem.Expiries.Length * problem.Strikes.Length];
        for (int level = 0; level < levels; level++)
        {
            AddPayoffsOverBond(problem, process, grid, 1 << level, process.Numeraire * RichardsonWeight(level), prices);
        }

        return prices;
    }

    /// <summary>
    /// Adds to each price the weight times the expected payoff over the bond, on the grid refined by the given factor.
    /// </summary>
    private protected abstract void AddPayoffsOverBond(
        KnockOutProblem problem, GapProcess process, Grid grid, int refinement, double weight, double[] prices);

    // Lagrange's weight at h² = 0 among h² = 1, 1/4, 1/16, …
    private double RichardsonWeight(int level)
    {
        double weight = 1;
        for (int other = 0; other < levels; other++)
        {
            weight /= other == level ? 1 : 1 - Math.ScaleB(1, 2 * (other - level));
        }

        return weight;
    }
}
