namespace HullWhite.Barriers.Benchmarks.Rivals;

/// <summary>
/// Nodes beside the barrier's own, and time steps in one sweep. A rival that extrapolates starts from this grid and
/// refines it.
/// </summary>
public readonly record struct Grid(int SpaceNodes, int TimeSteps)
{
    /// <summary>Grids from 8 to 8,192 nodes, each about 9% finer both ways than the last.</summary>
    internal static IEnumerable<Grid> Ladder(double stepsPerNode) =>
        Enumerable.Range(24, 81).Select(rung => Math.Pow(2, rung / 8.0)).Select(
            nodes => new Grid((int)Math.Round(nodes), (int)Math.Round(nodes * stepsPerNode)));

    public override string ToString() => FormattableString.Invariant($"{SpaceNodes}x{TimeSteps}");
}
