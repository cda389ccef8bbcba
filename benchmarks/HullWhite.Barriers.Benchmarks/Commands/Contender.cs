using HullWhite.Barriers.Benchmarks.Rivals;
using HullWhite.Barriers.Benchmarks.Workloads;

namespace HullWhite.Barriers.Benchmarks.Commands;

/// <summary>One side of a comparison: a job to time, and the largest absolute error of its results.</summary>
internal sealed record Contender(string Name, Action Job, double Error)
{
    private const double SufficientError = 1e-7;

    public static Contender Of(string name, Func<double[]> job, double[] exact) => new(name, () => job(), job().Zip(exact, (a, b) => Math.Abs(a - b)).Max());

    public static Contender Of(IRival rival, Grid grid, KnockOutProblem problem, double[] exact) => Of($"{rival.Name} {grid}", () => rival.Price(problem, grid), exact);

    public static Contender Ours(KnockOutProblem problem, double[] exact, string name = "ours") => Of(name, () => problem.Price(Problems.OneThread), exact);

    /// <summary>The fastest of the rivals that reach 1e-7, each on its coarsest sufficient grid. Grids above 400 nodes are never the fastest.</summary>
    public static Contender Best(IEnumerable<IRival> rivals, KnockOutProblem problem, double[] exact)
    {
        Contender[] sufficient =
        [
            .. rivals
                .Select(rival => rival.Ladder.TakeWhile(grid => grid.SpaceNodes <= 400).Select(grid => Of(rival, grid, problem, exact)).FirstOrDefault(side => side.Error <= SufficientError))
                .OfType<Contender>(),
        ];
        double[] times = Timing.Microseconds(0.3, [.. sufficient.Select(side => side.Job)]);
        return sufficient[Array.IndexOf(times, times.Min())];
    }
}
