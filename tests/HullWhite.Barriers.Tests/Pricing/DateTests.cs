using HullWhite.Barriers.Benchmarks.Sweep;
using HullWhite.Barriers.Benchmarks.Workloads;
using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Tests.Pricing;

/// <summary>Barriers on dates, against a quadrature that shares nothing with the library.</summary>
public class DateTests
{
    private const double Minute = 1 / (365.0 * 24 * 60);

    private static readonly CurveTerms Curve = new([1, 2, 5, 10], [0.035, 0.032, 0.029, 0.030]);
    private static readonly double[] Quarters = Problems.Steps(0.25, 2, 8);

    private static readonly Dictionary<string, (double Kappa, FunctionTerms Sigma, double[] Dates)> Settings = new()
    {
        ["one date"] = (0.03, 0.01, [1.3]),
        ["uneven"] = (0.03, 0.01, [0, 0.003, 0.1, 0.11, 0.9, 0.902, 1.5, 1.99]),
        ["minutes apart"] = (0.03, 0.01, [0.5, 0.5 + Minute, 0.5 + 3 * Minute, 1.4, 2 - 5 * Minute, 2]),
        ["a second apart"] = (0.03, 0.01, [0.5, 1.2, 1.2 + Minute / 60, 2]),
        ["minutes from today"] = (0.03, 0.01, [Minute, 2 * Minute, 1, 2]),
        ["strong reversion"] = (3, 0.1, Quarters),
        ["negative reversion"] = (-0.2, 0.005, Quarters),
        ["no volatility at first"] = (0.03, Steps([0.8], [0, 0.015]), Quarters),
        ["no volatility midway"] = (0.03, Steps([0.6, 1.4], [0.01, 0, 0.01]), Quarters),
        ["no volatility at the end"] = (0.03, Steps([0.6], [0.015, 0]), Quarters),
        ["volatility of 1e-4"] = (0.03, Steps([0.6], [0.015, 1e-4]), Quarters),
        ["volatility of 1e-6"] = (0.03, Steps([0.6, 1.4], [0.01, 1e-6, 0.01]), Quarters),
        ["volatility of 1e-9"] = (0.03, Steps([0.6], [0.015, 1e-9]), Quarters),
    };

    private static readonly BarrierTerms[] Barriers =
    [
        new(new("bondPrice", 6), "out", Upper: 0.9, Rebate: 0.02, RebateAt: "hit"),
        new(new("shortRate"), "in", Steps([1.1], [0.02, 0.015]), 0.045, Rebate: 0.01, RebateAt: "expiry"),
    ];

    public static TheoryData<string> Names => [.. Settings.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void ThePriceIsWithinItsEstimateAtEachTolerance(string name) => Assert.All(Barriers, barrier =>
    {
        (double kappa, FunctionTerms sigma, double[] dates) = Settings[name];
        var entry = new ReferenceCase(
            name, new(kappa, sigma, Curve), new("bondOption", 2, "call", 0.83, 6), barrier with { Dates = dates });
        double expected = DateQuadrature.Price(entry);
        Assert.InRange(expected, 1e-3, 0.1);
        Assert.All(BothMethods, method => Assert.All([1e-5, 1e-7, 1e-9], tolerance =>
        {
            Valuation value = entry.Model.ToModel().Pricer(method, tolerance).Price(entry.ToOption());
            Assert.Equal(expected, value.Price, value.ErrorEstimate + 1e-12);
        }));
    });

    /// <summary>No earlier cut has thinned the paths beside the level, and the payoff jumps there in full.</summary>
    [Theory]
    [InlineData(1e-3)]
    [InlineData(3e-4)]
    [InlineData(1e-4)]
    public void TwoCloseDatesAfterAGapAreWithinTheEstimate(double gap) => Assert.All(
        Problems.Steps(0.03, 0.04, 12),
        level =>
        {
            var entry = new ReferenceCase(
                "pair",
                new(0.03, 0.01, Curve),
                new("cash", 1.5 + gap, Amount: 1),
                new(new("shortRate"), "out", Upper: level, Dates: [1.5, 1.5 + gap]));
            double expected = DateQuadrature.Price(entry);
            Assert.All(BothMethods, method => Assert.All([1e-7, 1e-9], tolerance =>
            {
                Valuation value = entry.Model.ToModel().Pricer(method, tolerance).Price(entry.ToOption());
                Assert.Equal(expected, value.Price, value.ErrorEstimate);
            }));
        });

    /// <summary>
    /// Daily dates over 38 years under a negative κ, where the late steps have so little variance that the wall outruns
    /// them. The value is from the finest solves, which agree both ways to 1e-15.
    /// </summary>
    [Fact]
    public void AWallThatOutrunsTheStepsIsWithinTheEstimate()
    {
        ReferenceCase entry = RandomTrade.Draw(110_959_843).Case;
        Valuation value = entry.Model.ToModel().Pricer().Price(entry.ToOption());
        Assert.Equal(0.288252194307936, value.Price, value.ErrorEstimate);
    }

    [Theory]
    [InlineData(PricingMethod.Automatic)]
    [InlineData(PricingMethod.IntegralTransform)]
    public void ASurfaceInOneRollIsItsOptionsAlone(PricingMethod method)
    {
        Monitoring monthly = Monitoring.OnDates(Problems.Steps(1 / 12.0, 1, 12));
        BarrierOption[] surface =
        [
            .. from expiry in (double[])[2, 1, 1 + Minute, 1.5]
               from strike in Problems.Steps(0.8, 0.95, 6)
               from payoff in (Payoff[])[BondOption.Call(strike, expiry, 5), BondOption.Put(strike, expiry, 5)]
               from option in (BarrierOption[])
               [
                   payoff.DoubleKnockOut(0.83, 0.92, monitoring: monthly).WithRebate(0.01, RebateTiming.AtHit),
                   payoff.DoubleKnockIn(0.83, 0.92, monitoring: monthly),
               ]
               select option,
        ];
        Valuation[] values = Market.Pricer(method).Price(surface);
        Assert.All(surface, (option, i) =>
            Assert.Equal(Market.Value(option, tolerance: 1e-12), values[i].Price, values[i].ErrorEstimate + 1e-12));
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Fixtures))]
    public void ACapInOneRollIsItsCapletsAlone(PricingMethod method)
    {
        double[] times = Problems.Steps(0.5, 6, 12);
        ReferenceCase Caplet(int period) => new(
            "caplet",
            MarketTerms,
            new("caplet", times[period], "cap", 0.025, Payment: times[period + 1]),
            new(new("simpleRate", Tenor: 0.5), "out", Upper: 0.045, Dates: times[..(period + 1)]));
        BarrierOption cap = CapFloor.Cap(0.025, times[0], times[1..])
            .UpAndOut(0.045, WatchedQuantity.SimpleRate(0.5), Monitoring.OnDates(times[..^1]));
        Valuation value = Market.Pricer(method).Price(cap);
        double caplets = Enumerable.Range(0, times.Length - 1).Sum(period => DateQuadrature.Price(Caplet(period)));
        Assert.Equal(caplets, value.Price, value.ErrorEstimate);
    }

    private static FunctionTerms Steps(double[] times, double[] values) =>
        new("piecewiseConstant", Times: times, Values: values);
}
