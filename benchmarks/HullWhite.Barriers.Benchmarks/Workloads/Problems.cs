using HullWhite.Barriers.Benchmarks.Rivals;
using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Benchmarks.Workloads;

/// <summary>What the benchmarks price, beyond the paper's grid and the trade, and how the library prices it.</summary>
public static class Problems
{
    public static PricingSettings OneThread { get; } = new() { MaxThreads = 1 };

    public static PricingSettings Fine { get; } = new() { Tolerance = 1e-12 };

    public static double[] Steps(double first, double last, int count) =>
        [.. Enumerable.Range(0, count).Select(i => first + (last - first) * i / (count - 1))];

    /// <summary>50 strikes by 20 expiries under the trade's model and barrier.</summary>
    public static KnockOutProblem Surface() =>
        KnockOutProblem.Trade() with { Strikes = Steps(0.70, 0.92, 50), Expiries = Steps(0.25, 5, 20) };

    /// <summary>
    /// The trade on a curve with this many pillars before expiry, read off a smooth curve through the market's.
    /// </summary>
    public static KnockOutProblem Kinked(int kinks)
    {
        KnockOutProblem trade = KnockOutProblem.Trade();
        CurveTerms market = trade.Model.Curve!;
        DiscountCurve smooth = DiscountCurve.FromZeroRates(market.Times, market.ZeroRates, CurveInterpolation.Smooth);
        double[] times =
        [
            .. Steps(0, trade.Expiries[0], kinks + 2)[1..^1], .. market.Times.Where(time => time >= trade.Expiries[0]),
        ];
        return trade with
        {
            Model = trade.Model with
            {
                Curve = new(times, [.. times.Select(time => -Math.Log(smooth.Discount(time)) / time)]),
            },
        };
    }

    /// <summary>Trades in the trade's model, no two with the same barrier.</summary>
    public static (HullWhiteModel Model, BarrierOption[] Trades) Book(int count)
    {
        HullWhiteModel model = KnockOutProblem.Trade().Model.ToModel();
        var random = new Random(1);
        BarrierOption Draw()
        {
            double expiry = 0.5 + 4.5 * random.NextDouble(), maturity = expiry + 1 + 9 * random.NextDouble();
            double forward = model.Curve.Discount(maturity) / model.Curve.Discount(expiry);
            double deviation = 0.01 * (maturity - expiry) * Math.Sqrt(expiry);
            BondOption call =
                BondOption.Call(forward * (1 + deviation * (random.NextDouble() - 0.5)), expiry, maturity);
            return call.UpAndOut(forward * (1 + deviation * (1 + random.NextDouble())));
        }

        return (model, [.. Enumerable.Range(0, count).Select(_ => Draw())]);
    }

    /// <summary>The problem's options, which are all up-and-out calls here.</summary>
    public static BarrierOption[] Options(this KnockOutProblem problem)
    {
        (TimeFunction level, WatchedQuantity bond) = (problem.Level, WatchedQuantity.BondPrice(problem.Maturity));
        var options = new BarrierOption[problem.Expiries.Length * problem.Strikes.Length];
        for (int i = 0; i < options.Length; i++)
        {
            (int expiry, int strike) = Math.DivRem(i, problem.Strikes.Length);
            options[i] = BondOption.Call(problem.Strikes[strike], problem.Expiries[expiry], problem.Maturity)
                .UpAndOut(level, bond);
        }

        return options;
    }

    /// <summary>From parameters to prices: the model and the contracts are built afresh.</summary>
    public static double[] Price(this KnockOutProblem problem, PricingSettings settings)
    {
        (var pricer, BarrierOption[] options) =
            (new BarrierPricer(problem.Model.ToModel(), settings), problem.Options());
        return options is [var only] ? [pricer.Price(only).Price] : Array.ConvertAll(
            pricer.Price(options), value => value.Price);
    }

    public static double[] Exact(this KnockOutProblem problem) => problem.Price(Fine);
}
