using HullWhite.Barriers.Benchmarks.Rivals;
using HullWhite.Barriers.Benchmarks.Workloads;
using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Benchmarks.Commands;

/// <summary>
/// Ratios of times taken within one run. Errors are measured against the stored values for the paper's grid, against
/// central differences for sensitivities, and otherwise against a solve at 1e-11 or finer.
/// </summary>
public static class RatiosCommand
{
    private static readonly KnockOutProblem Paper = KnockOutProblem.Paper();
    private static readonly KnockOutProblem Trade = KnockOutProblem.Trade();
    private static readonly double[] PaperPrices = [.. CaseFile.Load("paper").Select(entry => entry.Expected!.Price)];

    private static readonly (string Name, Func<(Contender Numerator, Contender Denominator)> Sides)[] Comparisons =
    [
        ("paper-vs-cn200", PaperAgainstItsRival),
        .. AtEqualAccuracy("paper", Paper, TunedRivals.ForPaper, () => PaperPrices),
        .. AtEqualAccuracy("trade", Trade, TunedRivals.ForTrade, Trade.Exact),
        ("greeks-cost", GreeksCost),
        ("ladder-cost", LadderCost),
        ("surface-vs-vanilla", SurfaceCost),
        ("knots-10x", () => (Kinked(1000), Kinked(100))),
        ("book-two-threads", BookScaling),
        .. TermSheetRatios.All,
    ];

    /// <summary>Runs the named comparisons, or all of them.</summary>
    public static int Run(string[] names, TextWriter output)
    {
        if (names.Except(Comparisons.Select(comparison => comparison.Name)).FirstOrDefault() is { } unknown)
        {
            throw new FormatException($"Unknown comparison '{unknown}'.");
        }

        foreach ((string name, var sides)
            in Comparisons.Where(comparison => names.Length == 0 || names.Contains(comparison.Name)))
        {
            (Contender numerator, Contender denominator) = sides();
            double[] times = Timing.Microseconds(seconds: 0.8, numerator.Job, denominator.Job);
            output.WriteJson(new
            {
                name,
                Ratio = (times[0] / times[1]).Rounded(),
                Numerator =
                    new { numerator.Name, Microseconds = times[0].Rounded(), Error = numerator.Error.Rounded() },
                Denominator =
                    new { denominator.Name, Microseconds = times[1].Rounded(), Error = denominator.Error.Rounded() },
            });
        }

        return 0;
    }

    /// <summary>
    /// The fastest rival that reaches an accuracy, and the library with that accuracy as its tolerance.
    /// </summary>
    private static IEnumerable<(string, Func<(Contender, Contender)>)> AtEqualAccuracy(
        string name, KnockOutProblem problem, IReadOnlyList<IRival> rivals, Func<double[]> exact)
    {
        foreach (int decimals in (int[])[5, 7, 9])
        {
            double accuracy = Math.Pow(10, -decimals);
            (Contender, Contender) Sides(double[] prices) => (
                Contender.Best(rivals, problem, prices, accuracy),
                Contender.Ours(problem, prices, tolerance: accuracy));
            yield return (FormattableString.Invariant($"{name}-at-1e-{decimals}"), () => Sides(exact()));
        }
    }

    private static (Contender, Contender) PaperAgainstItsRival() => (
        Contender.Of(TunedRivals.CrankNicolson, new Grid(200, 200), Paper, PaperPrices),
        Contender.Ours(Paper, PaperPrices));

    /// <summary>The model is built once here, which makes the price alone as cheap as it can be.</summary>
    private static (BarrierPricer Pricer, BarrierOption Option, Contender Price) PriceAlone()
    {
        (var pricer, BarrierOption option) = (new BarrierPricer(Trade.Model.ToModel()), Trade.Options()[0]);
        return (pricer, option, Contender.Of("price", () => [pricer.Price(option).Price], Trade.Exact()));
    }

    private static (Contender, Contender) GreeksCost()
    {
        (BarrierPricer pricer, BarrierOption option, Contender price) = PriceAlone();
        static double[] Figures(Greeks greeks) => [greeks.Price, greeks.Delta, greeks.Gamma, greeks.Theta];
        double[] exact = Figures(new BarrierPricer(pricer.Model, Problems.Fine).Greeks(option));
        return (Contender.Of("price, delta, gamma, theta", () => Figures(pricer.Greeks(option)), exact), price);
    }

    private static (Contender, Contender) LadderCost()
    {
        (BarrierPricer pricer, BarrierOption option, Contender price) = PriceAlone();
        return (Contender.Ladder(pricer, option, Differences.Buckets(Trade.Model, option)), price);
    }

    private static (Contender, Contender) SurfaceCost()
    {
        KnockOutProblem surface = Problems.Surface();
        double[] vanillas =
        [
            .. new BarrierPricer(surface.Model.ToModel()).Price(surface.Options().Select(option => option.Payoff))
                .Select(value => value.Price),
        ];
        Contender knockOuts = Contender.Ours(surface, surface.Exact(), "1,000 knock-outs");
        return (knockOuts, Contender.Of("1,000 vanillas", () => PlainVanillas.Price(surface), vanillas));
    }

    private static Contender Kinked(int kinks)
    {
        KnockOutProblem problem = Problems.Kinked(kinks);
        return Contender.Ours(problem, problem.Exact(), $"{kinks} kinks");
    }

    private static (Contender, Contender) BookScaling()
    {
        (HullWhiteModel model, BarrierOption[] book) = Problems.Book(10_000);
        double[] Prices(PricingSettings settings) =>
            [.. new BarrierPricer(model, settings).Price(book).Select(value => value.Price)];
        double[] exact = Prices(Problems.Fine);
        Contender serial = Contender.Of("one thread", () => Prices(Problems.OneThread), exact);
        return (serial, Contender.Of("two threads", () => Prices(new() { MaxThreads = 2 }), exact));
    }
}
