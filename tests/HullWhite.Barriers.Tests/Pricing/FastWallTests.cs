using HullWhite.Barriers.Benchmarks.Workloads;

namespace HullWhite.Barriers.Tests.Pricing;

/// <summary>
/// Walls that move far in little variance. What they do can fall between the nodes, where no series shows it.
/// </summary>
public class FastWallTests
{
    /// <summary>Both walls are out of reach within days, so the chance of a touch is soon all there is.</summary>
    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Fixtures))]
    public void AWallThatStartsBesideTheSpotAndLeavesFastIsSeen(PricingMethod method)
    {
        // A straight wall at distance d that leaves at speed m is touched with chance exp(−2dm/σ²). This one bends a
        // little.
        BarrierOption falling =
            BarrierOption.NoTouch(1, WatchedQuantity.ShortRate, lower: TimeFunction.Exponential(0.04999, 50));
        AssertRelative(
            Math.Exp(-2),
            HullWhiteModel.FromCurve(DiscountCurve.Flat(0.05), 0, 0.005).Pricer(method).TouchProbability(falling, 1),
            0.002);

        BarrierPricer rising =
            HullWhiteModel.FromParameters(0.03, 5, 0.1, TimeFunction.Exponential(0.001, -0.3)).Pricer(method);
        BarrierOption flat = BarrierOption.NoTouch(10, WatchedQuantity.ShortRate, lower: 0.029999);
        Assert.Equal(rising.TouchProbability(flat, 0.1), rising.TouchProbability(flat, 10), 1e-6);
    }

    /// <summary>
    /// Seen from expiry the wall comes up to the spot, and then leaves too fast for any node to see the last of its
    /// flux.
    /// </summary>
    [Fact]
    public void AWallThatSuddenlyRunsAway() => Assert.All(
        Problems.Steps(5e-5, 2e-4, 16),
        ramp => AssertMethodsAgree(Flat, TimeFunction.PiecewiseLinear([0.001, 0.001 + ramp, 1], [0.3, 0.03, 0.1])));

    /// <summary>
    /// The paths spread a little beyond the level while it is away, and it sweeps them up after the last node.
    /// </summary>
    [Fact]
    public void AWallThatRunsAwayAndComesBack() => Assert.All([0.04, 0.1], away => AssertMethodsAgree(
        HullWhiteModel.FromCurve(FlatCurve, 0, TimeFunction.Exponential(0.01, 6.4)),
        TimeFunction.PiecewiseLinear([0.75, 0.99, 0.9999], [0.032, away, 0.032])));

    /// <summary>
    /// With so little variance the ramp is a small jump, which the long panel beside it must resolve.
    /// </summary>
    [Fact]
    public void AWallThatMovesALittleInABriefPiece() =>
        Assert.All(Problems.Steps(-6, -4, 9), exponent => Assert.All([-1, 1], sign => AssertMethodsAgree(
        HullWhiteModel.FromCurve(FlatCurve, 0, TimeFunction.PiecewiseConstant([0.4, 0.6], [0.01, 1e-6, 0.01])),
        TimeFunction.PiecewiseLinear([0.4, 0.6], [0.032, 0.032 + sign * Math.Pow(10, exponent)]))));

    private static void AssertMethodsAgree(HullWhiteModel model, TimeFunction level)
    {
        BarrierOption option = BarrierOption.NoTouch(1, WatchedQuantity.ShortRate, upper: level);
        Valuation[] values = [.. BothMethods.Select(method => model.Pricer(method).Price(option))];
        Assert.Equal(values[0].Price, values[1].Price, values[0].ErrorEstimate + values[1].ErrorEstimate);
    }
}
