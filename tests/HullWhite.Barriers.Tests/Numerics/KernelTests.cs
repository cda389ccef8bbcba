using System.Numerics;
using HullWhite.Barriers.Benchmarks.Workloads;
using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Tests.Numerics;

/// <summary>Each vector kernel against its scalar definition. CI runs these again with hardware intrinsics off.</summary>
public class KernelTests
{
    public static TheoryData<int> Lengths => [.. Enumerable.Range(1, 19)];

    [Fact]
    public void ExpIsTheExponential() => Assert.All(Problems.Steps(-199, 199, 4001), x => AssertRelative(Math.Exp(x), Gaussian.Exp(Vector.Create(x))[0], 2e-15));

    [Theory]
    [InlineData(-1e300, -200)]
    [InlineData(double.NegativeInfinity, -200)]
    [InlineData(800, 200)]
    public void ExpIsHeldInRange(double x, double held) => AssertRelative(Math.Exp(held), Gaussian.Exp(Vector.Create(x))[0], 2e-15);

    [Fact]
    public void MillsRatioGivesTheNormalTail() =>
        Assert.All(Problems.Steps(0, 12, 1201), z => AssertRelative(Gaussian.Distribution(-z), Gaussian.Density(z) * Gaussian.MillsRatio(Vector.Create(z))[0], 4e-15 * (1 + z * z)));

    [Fact]
    public void TheDividedDifferenceDoesNotCancel()
    {
        double[] cubic = [1, -2, 0.5, 3];
        Assert.Equal((Horner.Value(cubic, 0.9) - Horner.Value(cubic, 0.2)) / 0.7, Horner.Slope(cubic, 0.9, 0.2), 1e-14);
        Assert.Equal(-2 + 0.3 + 9 * 0.09, Horner.Slope(cubic, 0.3, Math.BitIncrement(0.3)), 1e-14);
    }

    [Fact]
    public void ChebyshevSeriesInterpolateConvertAndIntegrate()
    {
        double[] series = new double[17], powers = new double[17], integral = new double[18];
        Chebyshev.Fine.Fit(Math.Exp, 0, 1, series);
        Chebyshev.ToPowers(series, powers);
        Chebyshev.Integrate(series, start: 1, integral);
        Assert.All(Problems.Steps(0, 1, 23), z =>
        {
            var basis = new Vector<double>[17];
            Chebyshev.Basis(Vector.Create(z), Vector.Create(2.0), basis);
            double[] ways = [Chebyshev.Evaluate(series, z), Horner.Value(powers, z), Chebyshev.Evaluate(integral, z), Lanes.Combine(series, basis)[0] / 2];
            Assert.All(ways, value => Assert.Equal(Math.Exp(z), value, 1e-14));
        });
    }

    [Theory]
    [MemberData(nameof(Lengths))]
    public void KernelRowsAreTheHeatKernelAndItsDerivatives(int count)
    {
        using var arena = new Arena();
        var sources = new PointSources(1, arena);
        sources.Extend(count);
        for (int i = 0; i < count; i++)
        {
            (sources.Clocks[i], sources.Places[i], sources.Weights(0)[i]) = (-0.1 - 0.07 * i, Math.Sin(i), 1 + i);
        }

        double Sum(double x) => Enumerable.Range(0, count).Sum(i => (1 + i) * Gaussian.Density((x - Math.Sin(i)) / Math.Sqrt(0.1 + 0.07 * i)) / Math.Sqrt(0.1 + 0.07 * i));
        double Slope(double x) => Differences.Derivative(step => Sum(x + step), 1e-3);
        var row = new double[sources.Pad()];
        HeatKernel.Row(sources.Clocks, sources.Places, 0, 0.3, alpha: 2, beta: -3, row);
        Assert.Equal(2 * Sum(0.3) - 3 * Slope(0.3), Lanes.Dot(row, sources.Weights(0)), 1e-8);
        HeatKernel.CurvatureRow(sources.Clocks, sources.Places, 0.3, row);
        Assert.Equal(Differences.Derivative(step => Slope(0.3 + step), 1e-3), Lanes.Dot(row, sources.Weights(0)), 1e-6);
    }

    [Theory]
    [InlineData(double.NegativeInfinity, double.PositiveInfinity)]
    [InlineData(double.NegativeInfinity, 0.4)]
    [InlineData(-0.2, double.PositiveInfinity)]
    [InlineData(-0.2, 0.4)]
    public void TheClaimFieldIsTheFreeValue(double lower, double upper)
    {
        using var arena = new Arena();
        var claim = new Claim(1, 0.5, lower, upper, arena.Take(4));
        (claim.Terms[0], claim.Terms[1]) = (new Term(0.9, -0.3), new Term(-0.7, 0.8));
        double[] places = Problems.Steps(-9, 9, 40 * Lanes.Width);
        var field = new ClaimField(arena);
        field.Hold(new[] { claim });
        field.MoveTo(0.5, 1, new double[places.Length], places);
        field.Evaluate(0, out ReadOnlySpan<double> values, out ReadOnlySpan<double> slopes);
        for (int i = 0; i < places.Length; i++)
        {
            double x = places[i], size = Math.Exp(0.8 * Math.Abs(x));
            Assert.Equal(claim.FreeValue(x), values[i], 1e-14 * size);
            Assert.Equal(Differences.Derivative(step => claim.FreeValue(x + step), 1e-3), slopes[i], 1e-10 * size);
        }
    }
}
