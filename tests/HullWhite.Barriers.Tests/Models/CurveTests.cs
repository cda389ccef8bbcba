using HullWhite.Barriers.Benchmarks.Workloads;

namespace HullWhite.Barriers.Tests.Models;

public class CurveTests
{
    private static readonly double[] Times = [0.5, 1, 3, 4, 10];
    private static readonly double[] Rates = [-0.004, 0.002, 0.015, 0.014, 0.03];

    public static TheoryData<CurveInterpolation> Interpolations => [.. Enum.GetValues<CurveInterpolation>()];

    [Theory]
    [MemberData(nameof(Interpolations))]
    public void PassesThroughItsPillarsAndItsForwardIsItsSlope(CurveInterpolation interpolation)
    {
        double[] factors = [.. Times.Zip(Rates, (time, rate) => Math.Exp(-rate * time))];
        DiscountCurve curve = DiscountCurve.FromZeroRates(Times, Rates, interpolation);
        DiscountCurve same = DiscountCurve.FromDiscountFactors([0, .. Times], [1, .. factors], interpolation);
        Assert.Equal(factors, Times.Select(curve.Discount), (a, b) => Math.Abs(a - b) < 1e-15);
        Assert.All([0.2, 0.7, 3.5, 8, 15], time =>
        {
            Assert.Equal(curve.Discount(time), same.Discount(time), 1e-15);
            Assert.Equal(
                Differences.Derivative(step => -Math.Log(curve.Discount(time + step)), 1e-3),
                curve.ForwardRate(time),
                1e-12);
            Assert.Equal(
                curve.ForwardRate(time), DiscountCurve.FromFunction(curve.Discount, Times).ForwardRate(time), 1e-12);
        });
    }

    [Fact]
    public void EachInterpolationHasItsShape()
    {
        DiscountCurve logLinear = DiscountCurve.FromZeroRates(Times, Rates);
        DiscountCurve linear = DiscountCurve.FromZeroRates(Times, Rates, CurveInterpolation.LinearZero);
        Assert.All([4, 9, 30], time => Assert.Equal((0.3 - 0.056) / 6, logLinear.ForwardRate(time), 1e-15));
        Assert.Equal(Math.Exp(-2 * 0.0085), linear.Discount(2), 1e-15);
        Assert.Equal(Math.Exp(-20 * 0.03), linear.Discount(20), 1e-15);

        DiscountCurve smooth = DiscountCurve.FromZeroRates(Times, Rates, CurveInterpolation.Smooth);
        Assert.All(Times, time => Assert.Equal(smooth.ForwardRate(time - 1e-9), smooth.ForwardRate(time + 1e-9), 1e-9));
    }

    [Theory]
    [MemberData(nameof(Interpolations))]
    public void OnePillarIsAFlatCurve(CurveInterpolation interpolation) =>
        Assert.All(
            [0.1, 7],
            time => Assert.Equal(
                Math.Exp(-0.02 * time), DiscountCurve.FromZeroRates([2], [0.02], interpolation).Discount(time), 1e-15));
}
