using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Tests.Heat;

/// <summary>The loops of an even grid against their scalar definitions, at every length.</summary>
public class GridKernelTests
{
    private static readonly int[] Lengths = [.. Enumerable.Range(0, 3 * GridKernels.Block + 2)];

    // A term's progression starts afresh every 32 vectors, so these pass that twice.
    private static readonly int[] VectorCounts = [.. Enumerable.Range(0, 70)];
    private static readonly Term Term = new(1.7, 0.8);

    [Fact]
    public void ConvolveIsTheSymmetricSum() => Assert.All(Lengths, count => Assert.All(Lengths, reach =>
    {
        double[] source = Numbers(count + 2 * reach + GridKernels.Block, 1), kernel = Numbers(reach + 1, 2);
        double[] target = Numbers(count + 2 * GridKernels.Block, 3), before = [.. target];
        GridKernels.Convolve(source, kernel, target, count);
        for (int i = 0; i < count; i++)
        {
            double sum = kernel.Select((weight, j) => weight * (source[i + reach - j] + source[i + reach + j])).Sum();
            Assert.Equal(sum, target[i], 1e-13);
        }

        Assert.Equal(before[^GridKernels.Block..], target[^GridKernels.Block..]);
    }));

    [Fact]
    public void WriteDensityIsTheNormalDensity() => Assert.All(VectorCounts, vectors =>
    {
        double[] density = new double[vectors * Lanes.Width];
        GridKernels.WriteDensity(30, -41.5, Lanes.Of(density.AsSpan()));
        Assert.All(density, (value, i) =>
            Assert.Equal(Math.Exp(-Math.Pow(i - 41.5, 2) / 1800) / (30 * Math.Sqrt(Math.Tau)), value, 1e-16));
    });

    [Fact]
    public void AddTermAddsItsExponential() => Assert.All(VectorCounts, vectors =>
    {
        double[] target = Numbers(vectors * Lanes.Width, 1), before = [.. target];
        GridKernels.AddTerm(Term, 0.3, -1, 0.01, Lanes.Of(target.AsSpan()));
        Assert.All(target, (value, i) => Assert.Equal(before[i] + TermAt(-1 + 0.01 * i), value, 1e-13));
    });

    [Fact]
    public void SumTermIsTheWeightedSumAndItsDerivativeByTheSlope() => Assert.All(VectorCounts, vectors =>
    {
        double[] weights = Numbers(vectors * Lanes.Width, 1);
        double Sum(Func<double, double> factor) =>
            weights.Select((weight, i) => weight * TermAt(-1 + 0.01 * i) * factor(-1 + 0.01 * i)).Sum();
        TermValue sum = GridKernels.SumTerm(Term, 0.3, -1, 0.01, Lanes.Of(weights.AsSpan()));
        Assert.Equal(Sum(_ => 1), sum.Value, 1e-12);
        Assert.Equal(Sum(x => -x - 0.8 * 0.3), sum.BySlope, 1e-12);
    });

    [Fact]
    public void DotTakesExactlyTheNumbersOnTheLeft() => Assert.All(Lengths, length =>
    {
        double[] left = Numbers(length, 1), right = Numbers(length + GridKernels.Block, 2);
        Assert.Equal(left.Zip(right, (a, b) => a * b).Sum(), GridKernels.Dot(left, right), 1e-14);
    });

    [Fact]
    public void AddScaledAndAddProductsChangeExactlyTheNumbersGiven() => Assert.All(Lengths, length =>
    {
        int room = length + GridKernels.Block;
        double[] source = Numbers(room, 1), weights = Numbers(room, 2), before = Numbers(room, 3);
        double[] scaled = [.. before], products = [.. before];
        GridKernels.AddScaled(scaled.AsSpan(0, length), 0.7, source);
        GridKernels.AddProducts(products.AsSpan(0, length), 0.7, source, weights);
        for (int i = 0; i < room; i++)
        {
            double added = i < length ? 0.7 * source[i] : 0;
            Assert.Equal(before[i] + added, scaled[i], 1e-15);
            Assert.Equal(before[i] + added * weights[i], products[i], 1e-15);
        }
    });

    private static double TermAt(double x) => 1.7 * Math.Exp(-0.8 * x - 0.5 * 0.8 * 0.8 * 0.3);

    private static double[] Numbers(int count, int kind) =>
        [.. Enumerable.Range(1, count).Select(i => Math.Sin(i * (i + kind)))];
}
