using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Integration;

namespace HullWhite.Barriers.Tests.Heat;

/// <summary>The smooth step of every length, each at the greatest depth that it serves.</summary>
public class SmoothStepKernelTests
{
    // A Gaussian of this many nodes is smooth on the grid at every depth.
    private const double Deviation = 6;

    private static readonly double[] Shares = [0, 1e-9, 0.123, 0.5, 0.77, 1 - 1e-9];

    public static TheoryData<double> Depths => [14, 18, 22, 28, 34];

    [Theory]
    [MemberData(nameof(Depths))]
    public void TheExcessIsTheIntegralOfTheWindowedSincLessThePlainStep(double depth) => Assert.All(Shares, share =>
    {
        SmoothStep step = SmoothStep.For(depth);
        double Slope(double s) => Trig.Sinc(s) * Math.Exp(-0.5 * s * s / step.SquareWidth);
        Assert.All(Excess(step, share), (excess, i) =>
        {
            int node = i + 1 - step.HalfLength;
            double smooth = 0.5 + GaussLegendreRule.Integrate(Slope, 0, node - share, 128);
            Assert.Equal(smooth - (node > 0 ? 1 : 0), excess, Math.Exp(-depth) + 1e-14);
        });
    });

    [Theory]
    [MemberData(nameof(Depths))]
    public void ACutSumIsTheIntegralFromTheCutOn(double depth) => Assert.All(Shares, share =>
    {
        SmoothStep step = SmoothStep.For(depth);
        double plain = Enumerable.Range(1, 100).Sum(node => Bell(node));
        double excess = Excess(step, share).Zip(BellAround(step), (weight, value) => weight * value).Sum();
        Assert.Equal(Gaussian.Distribution((2 - share) / Deviation), plain + excess, Math.Exp(-depth) + 1e-14);
    });

    [Theory]
    [MemberData(nameof(Depths))]
    public void InterpolationGivesASmoothFunctionAndItsSlope(double depth) => Assert.All(Shares, share =>
    {
        SmoothStep step = SmoothStep.For(depth);
        (double value, double slope) = step.Interpolate(share, Lanes.Of(BellAround(step).AsSpan()));
        Assert.Equal(Bell(share), value, Math.Exp(-depth) + 1e-13);
        Assert.Equal(Bell(share) * (2 - share) / (Deviation * Deviation), slope, 100 * Math.Exp(-depth) + 1e-11);
    });

    private static double Bell(double x) => Gaussian.Density((x - 2) / Deviation) / Deviation;

    private static double[] BellAround(SmoothStep step) =>
        [.. Enumerable.Range(1 - step.HalfLength, 2 * step.HalfLength).Select(node => Bell(node))];

    private static double[] Excess(SmoothStep step, double share)
    {
        double[] excess = new double[2 * step.HalfLength];
        step.WriteExcess(share, Lanes.Of(excess.AsSpan()));
        return excess;
    }
}
