using System.Numerics;
using HullWhite.Barriers.Benchmarks.Workloads;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Tests.Numerics;

/// <summary>
/// Each vector kernel against its scalar definition. CI runs these again with hardware intrinsics off.
/// </summary>
public class KernelTests
{
    [Fact]
    public void ExpIsTheExponential() => Assert.All(Problems.Steps(-199, 199, 4001), x =>
    {
        AssertRelative(Math.Exp(x), Gaussian.Exp(Vector.Create(x))[0], 2e-15);
        AssertRelative(Math.Pow(2, x), Gaussian.Exp2(Vector.Create(x))[0], 2e-15);
    });

    [Theory]
    [InlineData(-1e300, -200)]
    [InlineData(double.NegativeInfinity, -200)]
    [InlineData(800, 200)]
    public void ExpIsHeldInRange(double x, double held) =>
        AssertRelative(Math.Exp(held), Gaussian.Exp(Vector.Create(x))[0], 2e-15);

    [Fact]
    public void RoughFunctionsErrOnTheirStatedSides() => Assert.All(Problems.Steps(-600, 600, 4001), x =>
    {
        Assert.InRange(Rough.Exp(x) / Math.Exp(x), 1 - 1e-12, 1.07);
        Assert.InRange(Rough.Log(Math.Exp(x)) - x, -0.06, 1e-12);
    });

    [Fact]
    public void MillsRatioGivesTheNormalTail() => Assert.All(Problems.Steps(0, 12, 1201), z =>
    {
        double tail = Gaussian.Density(z) * Gaussian.MillsRatio(Vector.Create(z))[0];
        AssertRelative(Gaussian.Distribution(-z), tail, 4e-15 * (1 + z * z));
    });

    [Fact]
    public void TheDividedDifferenceDoesNotCancel()
    {
        double[] cubic = [1, -2, 0.5, 3];
        double chord = (Horner.Value(cubic, 0.9) - Horner.Value(cubic, 0.2)) / 0.7, tangent = -2 + 0.3 + 9 * 0.09;
        Assert.Equal(chord, Horner.Slope(cubic, 0.9, 0.2), 1e-14);
        Assert.Equal(tangent, Horner.Slope(cubic, 0.3, Math.BitIncrement(0.3)), 1e-14);
        Assert.Equal(chord, Horner.Slopes(cubic, Vector.Create(0.9), Vector.Create(0.2)).Chord[0], 1e-14);
        Assert.Equal(tangent, Horner.Slopes(cubic, Vector.Create(0.9), Vector.Create(0.3)).Tangent[0], 1e-14);
    }

    [Fact]
    public void ChebyshevSeriesInterpolateConvertAndIntegrate()
    {
        double[] series = new double[17], powers = new double[Lanes.Padded(17)], integral = new double[18];
        Interpolation.Fine.Fit(Math.Exp, 0, 1, series);
        Chebyshev.ToPowers(series.AsSpan(0, 13), powers);
        Chebyshev.Integrate(series, start: 1, integral);
        Assert.All(Problems.Steps(0, 1, 23), z =>
        {
            var moments = new Vector<double>[17];
            Chebyshev.AddMoments(
                [Vector.Create(0.25), Vector.Create(0.75)], [Vector.Create(z), Vector.Create(z)], moments);
            double[] ways =
            [
                Chebyshev.Evaluate(series, z),
                Horner.Value(powers, z),
                Chebyshev.Evaluate(integral, z),
                Lanes.Combine(series, moments)[0],
            ];
            Assert.All(ways, value => Assert.Equal(Math.Exp(z), value, 1e-14));
        });
    }

    [Fact]
    public void PowerSeriesSolveAndMultiply()
    {
        // y′ = −(1 + 2z)·y gives exp(−z − z²).
        Span<double> series = PowerSeries.Solve(1, [], [1, 2], 1, 1, new double[PowerSeries.MostTerms]);
        Span<double> square = PowerSeries.Multiply(series, series, new double[PowerSeries.MostTerms]);
        Assert.Equal(Math.Exp(-0.75), Horner.Value(series, 0.5), 1e-15);
        Assert.Equal(Math.Exp(-1.5), Horner.Value(square, 0.5), 1e-15);
    }
}
