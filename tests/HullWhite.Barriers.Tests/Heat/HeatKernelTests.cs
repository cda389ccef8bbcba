using System.Numerics;
using HullWhite.Barriers.Benchmarks.Workloads;
using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Numerics;
using HullWhite.Barriers.Volterra;

namespace HullWhite.Barriers.Tests.Heat;

/// <summary>
/// The march's kernels against their scalar definitions. CI runs these again with hardware intrinsics off.
/// </summary>
public sealed class HeatKernelTests : IDisposable
{
    private readonly Arena _arena = new();

    public static TheoryData<int> Lengths => [.. Enumerable.Range(1, 9)];

    public void Dispose() => _arena.Dispose();

    [Theory]
    [MemberData(nameof(Lengths))]
    public void RowsAreTheHeatKernelAndItsDerivatives(int vectors)
    {
        Sources sources = SourcesOf(vectors, i => (0.1 + 0.07 * i, Math.Sin(i)));
        var points =
            new KernelSources(Lanes.Flat(sources.Ages), Lanes.Flat(sources.Places), Lanes.Flat(sources.Masses(0)));
        var targets = new KernelTargets(Vector.Create(0.2), Vector.Create(0.3), Vector.Create(2.0), -3);
        Vector<double> sum =
            HeatKernel.Row(points, targets, new Vector<double>[sources.Count], new Vector<double>[sources.Count]);
        Assert.Equal(2 * Field(sources, 0.2, 0.3) - 3 * Slope(sources, 0.2, 0.3), Gaussian.Peak * sum[0], 1e-8);

        Solution start = HeatKernel.AtStart(sources, 0);
        Assert.Equal(Field(sources, 0, 0), start.Value, 1e-12);
        Assert.Equal(Slope(sources, 0, 0), start.Slope, 1e-8);
        Assert.Equal(Differences.Derivative(x => Slope(sources, 0, x), 1e-3), start.Curvature, 1e-6);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void AnExpansionIsItsSourcesAndSoIsOneOfTwoJoined(double place)
    {
        var plan = new Plan(new SolverSettings(1e-12), 1e-12, 1, 0, _arena);
        Sources sources = SourcesOf(3, i => (0.1 * Math.Cos(i), 0.2 * Math.Sin(i)));
        var inner = new Expansion(Side.Lower, new Box(-0.1, 0.1, -0.2, 0.2), 0.5, 1, plan);
        inner.Add(sources);
        var outer = new Expansion(Side.Lower, new Box(-0.1, 0.2, -0.3, 0.2), 1, 1, plan);
        outer.Add(inner);
        var targets = new KernelTargets(default, Vector.Create(place), Vector.Create(2.0), -3);
        double expected = 2 * Field(sources, 1, place) - 3 * Slope(sources, 1, place);
        Assert.All(
            [inner, outer],
            expansion => Assert.Equal(expected, Gaussian.Peak * expansion.Evaluate(0, 1, targets)[0], 1e-9));
    }

    [Theory]
    [InlineData(double.NegativeInfinity, double.PositiveInfinity)]
    [InlineData(double.NegativeInfinity, 0.4)]
    [InlineData(-0.2, double.PositiveInfinity)]
    [InlineData(-0.2, 0.4)]
    public void TheClaimFieldIsTheFreeValue(double lower, double upper)
    {
        var claim = new Claim(1, 0.5, lower, upper, _arena.Take(4));
        claim.Terms[0] = new Term(0.9, -0.3);
        claim.Terms[1] = new Term(-0.7, 0.8);
        var field = new ClaimField(1, 1, 2, _arena);
        field.Join(claim);
        Assert.All(Problems.Steps(-9, 9, 160), x =>
        {
            Vector<double>[] value = [default], slope = [default];
            field.Add(new Targets(0, [default], [Vector.Create(x)]) { Weight = 1 }, [Vector<double>.One], 0, value, 1);
            field.Add(new Targets(0, [default], [Vector.Create(x)]) { Weight = 1 }, [default], 1, slope, 1);
            double size = Math.Exp(0.8 * Math.Abs(x));
            Assert.Equal(claim.FreeValue(x), value[0][0], 1e-14 * size);
            Assert.Equal(Differences.Derivative(step => claim.FreeValue(x + step), 1e-3), slope[0][0], 1e-10 * size);
        });
    }

    /// <summary>
    /// ∫₀ᵘ (u − w)/√(u − w) dw and ∫₀ᵘ (u² − w²)/√(u² − w²) dw, whose kernels vanish on the diagonal.
    /// </summary>
    [Theory]
    [InlineData(4)]
    [InlineData(8)]
    [InlineData(12)]
    [InlineData(16)]
    public void PanelTablesIntegrateAKernelLikeTheRootOfItsAge(int order)
    {
        PanelRule rule = PanelRule.OfOrder(order);
        double[] nodes = rule.Series.Nodes;
        double Sum(Vector<double>[] table, int target, Func<double, double> age) => nodes
            .Select(
                (w, j) => table[target / Lanes.Width * rule.Stride + j][target % Lanes.Width]
                    * Math.CopySign(Math.Sqrt(Math.Abs(age(w))), age(w)))
            .Sum();
        Assert.All(nodes, (u, i) =>
        {
            Assert.Equal(Math.Pow(u, 1.5) * 2 / 3, Sum(rule.PastKink, i, w => u - w), 1e-14);
            Assert.Equal(u * u * Math.PI / 4, Sum(rule.AtKink, i, w => u * u - w * w), 1e-14);
        });
    }

    private static double Field(Sources sources, double offset, double x)
    {
        double sum = 0;
        for (int i = 0; i < sources.Count; i++)
        {
            double root = Math.Sqrt(offset + Lanes.Flat(sources.Ages)[i]);
            sum +=
                Lanes.Flat(sources.Masses(0))[i] * Gaussian.Density((x - Lanes.Flat(sources.Places)[i]) / root) / root;
        }

        return sum;
    }

    private static double Slope(Sources sources, double offset, double x) =>
        Differences.Derivative(step => Field(sources, offset, x + step), 1e-3);

    private Sources SourcesOf(int vectors, Func<int, (double Age, double Place)> point)
    {
        var sources = new Sources(1, _arena);
        sources.Extend(vectors);
        for (int i = 0; i < sources.Count; i++)
        {
            (Lanes.Flat(sources.Ages)[i], Lanes.Flat(sources.Places)[i]) = point(i);
            Lanes.Flat(sources.Masses(0))[i] = 1 + 0.1 * i;
        }

        return sources;
    }
}
