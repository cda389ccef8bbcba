using HullWhite.Barriers.Reference;
using HullWhite.Barriers.Tests.Reference;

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
            Valuation value = new BarrierPricer(
                entry.Model.ToModel(),
                new() { Scheme = scheme, Method = method, Nodes = count }).Price(entry.ToOption());
            double error = Math.Abs(value.Price - entry.Expected!.Price);
            Assert.InRange(value.ErrorEstimate, error - entry.Expected.Uncertainty, error + 1e-9);
            return error;
        }

        Assert.InRange(Math.Log2(Error(33) / Error(129)) / 2, order - 0.5, order + 0.5);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Fixtures))]
    public void TheSpectralSchemeFollowsItsTolerance(PricingMethod method) =>
        Assert.All([1e-4, 1e-6, 1e-8, 1e-10, 1e-12], tolerance =>
        {
            ReferenceCase entry = StoredCases.Find("hard-strike-0.001-from-barrier");
            Valuation value = entry.Model.ToModel().Pricer(method, tolerance).Price(entry.ToOption());
            double error = Math.Abs(value.Price - entry.Expected!.Price) - entry.Expected.Uncertainty;
            Assert.InRange(value.ErrorEstimate, error, tolerance);
        });
}
