using HullWhite.Barriers.Benchmarks.Workloads;
using HullWhite.Barriers.Numerics;
using HullWhite.Barriers.Reference;
using HullWhite.Barriers.Tests.Reference;
using HullWhite.Barriers.Volterra;

namespace HullWhite.Barriers.Tests.Volterra;

public class SchemeTests
{
    [Theory]
    [InlineData(QuadratureScheme.Trapezoid, PricingMethod.IntegralTransform, 2)]
    [InlineData(QuadratureScheme.Trapezoid, PricingMethod.HeatPotentials, 2)]
    [InlineData(QuadratureScheme.Simpson, PricingMethod.IntegralTransform, 4)]
    [InlineData(QuadratureScheme.Simpson, PricingMethod.HeatPotentials, 4)]
    public void FixedSchemesHaveTheirOrderAndReportTheirError(QuadratureScheme scheme, PricingMethod method, int order)
    {
        ReferenceCase entry = StoredCases.Find("double-1");
        double Error(int count)
        {
            Valuation value = new BarrierPricer(entry.Model.ToModel(), new() { Scheme = scheme, Method = method, Nodes = count }).Price(entry.ToOption());
            double error = Math.Abs(value.Price - entry.Expected!.Price);
            Assert.InRange(value.ErrorEstimate, error - entry.Expected.Uncertainty, error + 1e-9);
            return error;
        }

        Assert.InRange(Math.Log2(Error(33) / Error(129)) / 2, order - 0.5, order + 0.5);
    }

    [Fact]
    public void TheSpectralSchemeGainsDigitsFasterThanAnyOrder()
    {
        // A fixed order p would gain only (16/8)^p and (12/8)^p on one panel.
        double Error(Collocation scheme)
        {
            var entries = new double[(scheme.Order + 1) * scheme.Stride];
            scheme.Basis.CopyTo(entries, 0);
            scheme.Nodes.Select(x => 1 / (2 + x)).ToArray().CopyTo(entries, scheme.Basis.Length);
            var series = new double[scheme.Order];
            Elimination.Solve(new PanelSystem(entries, scheme.Order, scheme.Stride, 1, 1), series);
            return Problems.Steps(0, 1, 50).Max(x => Math.Abs(Chebyshev.Evaluate(series, x) - 1 / (2 + x)));
        }

        Assert.InRange(Error(Collocation.Spectral) / Error(Collocation.LightSpectral), 0, 3e-4);
        Assert.InRange(Error(Collocation.FineSpectral), 0, 2e-15);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Fixtures))]
    public void TheSpectralSchemeFollowsItsTolerance(PricingMethod method) => Assert.All([1e-4, 1e-6, 1e-8, 1e-10, 1e-12], tolerance =>
    {
        ReferenceCase entry = StoredCases.Find("hard-strike-0.001-from-barrier");
        Valuation value = entry.Model.ToModel().Pricer(method, tolerance).Price(entry.ToOption());
        Assert.InRange(value.ErrorEstimate, Math.Abs(value.Price - entry.Expected!.Price) - entry.Expected.Uncertainty, tolerance);
    });

    [Fact]
    public void EliminationPivotsAndSolvesEveryRightHandSide()
    {
        int stride = Lanes.Padded(3);
        double[][] columns = [[0, 2, 1], [1, 1, 0], [3, 0, 1], [11, 4, 4], [-1, 1, 1]];
        double[] solutions = new double[6], entries = [.. columns.SelectMany(column => column.Concat(new double[stride - 3]))];
        Elimination.Solve(new PanelSystem(entries, 3, stride, Blocks: 1, RightSides: 2), solutions);
        Assert.Equal([1, 2, 3, 1, -1, 0], solutions, (a, b) => Math.Abs(a - b) < 1e-14);
    }
}
