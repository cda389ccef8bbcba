using HullWhite.Barriers.Benchmarks.Rivals;
using HullWhite.Barriers.Benchmarks.Workloads;

namespace HullWhite.Barriers.Benchmarks.Commands;

/// <summary>One side of a comparison: a job to time, and the largest absolute error of its results.</summary>
internal sealed record Contender(string Name, Action Job, double Error)
{
    // Finer grids are never the fastest, and a rival that needs one takes long to find it.
    private const int MostNodes = 400;

    public static Contender Of(string name, Func<double[]> job, double[] exact) =>
        new(name, () => job(), job().Zip(exact, (a, b) => Math.Abs(a - b)).Max());

    public static Contender Of(IRival rival, Grid grid, KnockOutProblem problem, double[] exact) =>
        Of($"{rival.Name} {grid}", () => rival.Price(problem, grid), exact);

    public static Contender Ours(KnockOutProblem problem, double[] exact, string name = "ours", double tolerance = 1e-9)
    {
        PricingSettings settings = Problems.OneThread with { Tolerance = tolerance };
        return Of(name, () => problem.Price(settings), exact);
    }

    public static Contender Ladder(BarrierPricer pricer, Contract contract, double[] exact)
    {
        static double[] Buckets(RiskLadder ladder) => [.. ladder.CurvePillars, .. ladder.VolatilityPieces];
        return Of("18 pillars, 7 volatility pieces", () => Buckets(pricer.Ladder(contract)), exact);
    }

    /// <summary>The fastest of the rivals that reach an accuracy, each on its coarsest sufficient grid.</summary>
    public static Contender Best(IEnumerable<IRival> rivals, KnockOutProblem problem, double[] exact, double accuracy)
    {
        Contender? Coarsest(IRival rival) => rival.Ladder
            .TakeWhile(grid => grid.SpaceNodes <= MostNodes)
            .Select(grid => Of(rival, grid, problem, exact))
            .FirstOrDefault(side => side.Error <= accuracy);
        Contender[] sufficient = [.. rivals.Select(Coarsest).OfType<Contender>()];
        double[] times = Timing.Microseconds(0.3, [.. sufficient.Select(side => side.Job)]);
        return sufficient[Array.IndexOf(times, times.Min())];
    }
}
