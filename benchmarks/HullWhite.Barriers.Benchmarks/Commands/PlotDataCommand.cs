using HullWhite.Barriers.Benchmarks.Rivals;
using HullWhite.Barriers.Benchmarks.Workloads;
using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Benchmarks.Commands;

/// <summary>Prints the points of the manual's pictures: those that are named, or else all.</summary>
public static class PlotDataCommand
{
    private static readonly double[] Tolerances = [1e-4, 1e-6, 1e-8, 1e-9, 1e-10, 1e-11];

    private static readonly Dictionary<string, Action<TextWriter>> Pictures = new()
    {
        ["errors"] = Errors,
        ["surface"] = Surface,
        ["exercise"] = Exercise,
    };

    public static int Run(TextWriter output, params string[] names)
    {
        if (names.FirstOrDefault(name => !Pictures.ContainsKey(name)) is { } unknown)
        {
            throw new FormatException($"Unknown picture '{unknown}'; expected {string.Join(", ", Pictures.Keys)}.");
        }

        foreach (string name in names is [] ? [.. Pictures.Keys] : names)
        {
            Pictures[name](output);
        }

        return 0;
    }

    /// <summary>Error against time for every solver. No other picture times anything.</summary>
    private static void Errors(TextWriter output)
    {
        ErrorAgainstTime("paper", KnockOutProblem.Paper(), TunedRivals.ForPaper, output);
        ErrorAgainstTime("trade", KnockOutProblem.Trade(), TunedRivals.ForTrade, output);
    }

    /// <summary>The paper's surface beside Crank-Nicolson's.</summary>
    private static void Surface(TextWriter output)
    {
        KnockOutProblem surface = KnockOutProblem.Paper() with
        {
            Strikes = Problems.Steps(0.06, 0.3, 25),
            Expiries = Problems.Steps(1 / 12.0, 1, 23),
        };
        double[] ours = surface.Price(Problems.OneThread);
        double[] theirs = TunedRivals.CrankNicolson.Price(surface, new Grid(200, 200));
        for (int i = 0; i < ours.Length; i++)
        {
            (int expiry, int strike) = Math.DivRem(i, surface.Strikes.Length);
            output.WriteJson(new
            {
                Plot = "surface",
                Expiry = surface.Expiries[expiry],
                Strike = surface.Strikes[strike],
                Price = ours[i],
                Difference = theirs[i] - ours[i],
            });
        }
    }

    /// <summary>The boundary and the chances of the Bermudan on the manual's page on exercise.</summary>
    private static void Exercise(TextWriter output)
    {
        DiscountCurve curve = KnockOutProblem.Trade().Model.ToModel().Curve;
        var swap = InterestRateSwap.Payer(0.03, CouponSchedule.Of(1, Problems.Steps(2, 10, 9)));
        var bermudan = BermudanSwaption.On(swap, Problems.Steps(1, 9, 9));
        CalibrationResult fit = Calibrator.BootstrapToCoterminals(
            curve, 0.03, bermudan, european => Quote.FromNormalVolatility(european, 0.0105 - 0.0002 * european.Expiry));
        foreach (ExerciseDate date in new BarrierPricer(fit.Model).Exercise(bermudan).Dates)
        {
            output.WriteJson(new
            {
                Plot = "exercise",
                Expiry = date.Time,
                Strike = swap.FixedRate,
                Boundary = date.SwapRates.Single().Lower,
                Forward = curve.SwapRate(date.Time, swap.FixedLeg.Ends.Where(end => end > date.Time)),
                date.Probability,
            });
        }
    }

    private static void ErrorAgainstTime(
        string plot, KnockOutProblem problem, IEnumerable<IRival> rivals, TextWriter output)
    {
        double[] exact = problem.Exact();
        Contender Ours(string name, PricingSettings settings) =>
            Contender.Of(name, () => problem.Price(settings), exact);
        IEnumerable<Contender>[] series =
        [
            Tolerances.Select(
                tolerance =>
                    Ours("heat potentials", new() { Method = PricingMethod.HeatPotentials, Tolerance = tolerance })),
            Tolerances.Select(
                tolerance => Ours(
                    "integral transform", new() { Method = PricingMethod.IntegralTransform, Tolerance = tolerance })),
            Enumerable.Range(3, 8).Select(power => Ours("trapezoid", new()
            {
                Scheme = QuadratureScheme.Trapezoid,
                Method = PricingMethod.IntegralTransform,
                Nodes = (1 << power) + 1,
            })),
            .. rivals.Select(
                rival => rival.Ladder.Where((_, rung) => rung % 4 == 0).Select(
                    grid => Contender.Of(rival, grid, problem, exact) with { Name = rival.Name })),
            new QLNetTree().Ladder.Select(
                grid => Contender.Of(new QLNetTree(), grid, problem, exact) with { Name = "qlnet-tree" }),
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
