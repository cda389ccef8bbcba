using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Tests.Pricing;

/// <summary>
/// Stretches that add about 1e-12 of the variance, which is where the solver stops telling it from none.
/// </summary>
public class FaintVarianceTests
{
    private static readonly WatchedQuantity Forward = WatchedQuantity.ForwardRate(2, 2.5);

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Fixtures))]
    public void AStepAfterAFaintStretchStillCounts(PricingMethod method)
    {
        BarrierOption option =
            BarrierOption.NoTouch(2, Forward, upper: TimeFunction.PiecewiseConstant([1.7], [0.05, 0.035]));
        Assert.All(
            [0.5e-12, 1.5e-12, 2.5e-12, 1e-11],
            share => Assert.Equal(Model(0).Value(option), Model(share).Value(option, method), 1e-9));
    }

    /// <summary>
    /// The window opens on a cut. What little variance follows takes a strip of √(2·share/π) standard deviations.
    /// </summary>
    [Theory]
    [InlineData(0.5e-12)]
    [InlineData(1e-10)]
    public void AWindowWithFaintVarianceIsWithinItsEstimate(double share)
    {
        BarrierOption option = BarrierOption.NoTouch(
            2, Forward, upper: Flat.Pricer().SpotValue(Forward), monitoring: Monitoring.Window(1.1, 1.5));
        double expected =
            Model(0).Value(option) - FlatCurve.Discount(2) * Gaussian.Peak * Math.Sqrt(2 * share / Math.PI);
        Valuation value = Model(share).Pricer(tolerance: 1e-6).Price(option);
        Assert.Equal(expected, value.Price, value.ErrorEstimate + 1e-10);
    }

    [Fact]
    public void ATinyStepDoesNotHideTheCutBeforeIt()
    {
        double Estimate(double step) => Model(0.5e-12).Pricer(tolerance: 1e-6)
            .Price(
                BarrierOption.NoTouch(
                    2,
                    Forward,
                    upper: TimeFunction.PiecewiseConstant([1.15], [0.03, 0.03 - step]),
                    monitoring: Monitoring.Window(1.1, 1.5)))
            .ErrorEstimate;
        AssertRelative(Estimate(0), Estimate(1e-10), 0.01);
    }

    /// <summary>The level falls all through the faint stretch, and each path is paid when it is reached.</summary>
    [Fact]
    public void AFaintStretchDoesNotDelayARebate()
    {
        BarrierOption option = BarrierOption.OneTouch(
            2,
            WatchedQuantity.ShortRate,
            RebateTiming.AtHit,
            upper: TimeFunction.PiecewiseLinear([1, 2], [0.05, 0.01]));
        HullWhiteModel Creeping(double volatility) => HullWhiteModel.FromCurve(
            FlatCurve,
            0,
            TimeFunction.PiecewiseConstant([1, 1.2, 1.4, 1.6], [0.01, volatility, volatility, volatility, 0]));
        Assert.Equal(Creeping(0).Value(option), Creeping(2.1e-8).Value(option), 1e-9);
    }

    /// <summary>All the variance comes in the first year, but for this share of it between 1.2 and 1.4.</summary>
    private static HullWhiteModel Model(double share) =>
        HullWhiteModel.FromCurve(
            FlatCurve, 0, TimeFunction.PiecewiseConstant([1, 1.2, 1.4], [0.01, 0, 0.01 * Math.Sqrt(share / 0.2), 0]));
}
