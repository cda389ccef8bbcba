namespace HullWhite.Barriers.Benchmarks.Rivals;

/// <summary>
/// The PDE rivals, with meshes tuned for each problem. A random search chose each shape for the least worst error at
/// fixed work, over several grids and over nearby levels or strikes, so that none relies on errors that cancel for one
/// known answer.
/// </summary>
public static class TunedRivals
{
    /// <summary>Backward Crank-Nicolson without extrapolation, as the paper compares against.</summary>
    public static IRival CrankNicolson { get; } =
        new BackwardPde(levels: 1, new(Width: 5.5, DenseZone: 0.53, Core: 10, Grading: 1.26, StepsPerNode: 0.5));

    /// <summary>
    /// For <see cref="KnockOutProblem.Paper"/>: the spot is close to the barrier, and the strikes are deep in the
    /// money.
    /// </summary>
    public static IReadOnlyList<IRival> ForPaper { get; } =
    [
        CrankNicolson,
        new BackwardPde(levels: 2, new(Width: 5.7, DenseZone: 3.25, Core: 13, Grading: 2.8, StepsPerNode: 1.3)),
        new BackwardPde(levels: 3, new(Width: 5.7, DenseZone: 1.8, Core: 5.6, Grading: 3, StepsPerNode: 1.4)),
        new ForwardPde(levels: 1, new(Width: 5.4, DenseZone: 0.54, Core: 5.3, Grading: 1.32, StepsPerNode: 1.1)),
        new ForwardPde(levels: 2, new(Width: 6.7, DenseZone: 0.89, Core: 0.54, Grading: 4.74, StepsPerNode: 1.5)),
        new ForwardPde(levels: 3, new(Width: 7, DenseZone: 3.8, Core: 0.78, Grading: 5, StepsPerNode: 1.6)),
    ];

    /// <summary>
    /// For <see cref="KnockOutProblem.Trade"/>: the barrier is about a standard deviation away, and has kinks.
    /// </summary>
    public static IReadOnlyList<IRival> ForTrade { get; } =
    [
        CrankNicolson,
        new BackwardPde(levels: 2, new(Width: 5, DenseZone: 1.15, Core: 16, Grading: 2.56, StepsPerNode: 0.34)),
        new BackwardPde(levels: 3, new(Width: 6.2, DenseZone: 1.64, Core: 16, Grading: 2.12, StepsPerNode: 0.68)),
        new ForwardPde(levels: 1, new(Width: 5.4, DenseZone: 0.54, Core: 5.3, Grading: 1.32, StepsPerNode: 1.1)),
        new ForwardPde(levels: 2, new(Width: 6, DenseZone: 1.57, Core: 23, Grading: 1.55, StepsPerNode: 0.78)),
        new ForwardPde(levels: 3, new(Width: 6.8, DenseZone: 1.6, Core: 1.4, Grading: 1.94, StepsPerNode: 0.96)),
    ];
}
