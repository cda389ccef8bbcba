using HullWhite.Barriers.Benchmarks.Rivals;
using HullWhite.Barriers.Benchmarks.Workloads;

namespace HullWhite.Barriers.Benchmarks.Commands;

/// <summary>Prints the points of the manual's pictures: error against time for every solver, and the paper's surface beside Crank-Nicolson's.</summary>
public static class PlotDataCommand
{
    private static readonly double[] Tolerances = [1e-4, 1e-6, 1e-8, 1e-9, 1e-10, 1e-11];

    public static int Run(TextWriter output)
    {
        KnockOutProblem paper = KnockOutProblem.Paper();
        ErrorAgainstTime("paper", paper, TunedRivals.ForPaper, output);
        ErrorAgainstTime("trade", KnockOutProblem.Trade(), TunedRivals.ForTrade, output);

        KnockOutProblem surface = paper with { Strikes = Problems.Steps(0.06, 0.3, 25), Expiries = Problems.Steps(1 / 12.0, 1, 23) };
        double[] ours = surface.Price(Problems.OneThread), theirs = TunedRivals.CrankNicolson.Price(surface, new Grid(200, 200));
        for (int i = 0; i < ours.Length; i++)
        {
            (int expiry, int strike) = Math.DivRem(i, surface.Strikes.Length);
            output.WriteJson(new { Plot = "surface", Expiry = surface.Expiries[expiry], Strike = surface.Strikes[strike], Price = ours[i], Difference = theirs[i] - ours[i] });
        }

        return 0;
    }

    private static void ErrorAgainstTime(string plot, KnockOutProblem problem, IEnumerable<IRival> rivals, TextWriter output)
    {
        double[] exact = problem.Exact();
        Contender Ours(string name, PricingSettings settings) => Contender.Of(name, () => problem.Price(settings), exact);
        IEnumerable<Contender>[] series =
        [
            Tolerances.Select(tolerance => Ours("heat potentials", new() { Method = PricingMethod.HeatPotentials, Tolerance = tolerance })),
            Tolerances.Select(tolerance => Ours("integral transform", new() { Method = PricingMethod.IntegralTransform, Tolerance = tolerance })),
            Enumerable.Range(3, 8).Select(power => Ours("trapezoid", new() { Scheme = QuadratureScheme.Trapezoid, Method = PricingMethod.IntegralTransform, Nodes = (1 << power) + 1 })),
            .. rivals.Select(rival => rival.Ladder.Where((_, rung) => rung % 4 == 0).Select(grid => Contender.Of(rival, grid, problem, exact) with { Name = rival.Name })),
            new QLNetTree().Ladder.Select(grid => Contender.Of(new QLNetTree(), grid, problem, exact) with { Name = "qlnet-tree" }),
        ];
        foreach (IEnumerable<Contender> points in series)
        {
            foreach (Contender point in points)
            {
                double microseconds = Timing.Microseconds(0.1, point.Job)[0];
                output.WriteJson(new { plot, Series = point.Name, microseconds, point.Error });
                if (microseconds > 1e5 || (point.Error < 1e-11 && point.Name.Contains('-', StringComparison.Ordinal)))
                {
                    break;
                }
            }
        }
    }
}
