namespace HullWhite.Barriers.Benchmarks.Rivals;

/// <summary>
/// Another way to price a problem: on one thread, from parameters to prices, keeping nothing between calls.
/// </summary>
public interface IRival
{
    string Name { get; }

    /// <summary>Grids from coarse to fine, in the proportions that suit this rival.</summary>
    IEnumerable<Grid> Ladder { get; }

    /// <summary>All strikes of the first expiry, then all of the next.</summary>
    double[] Price(KnockOutProblem problem, Grid grid);
}
