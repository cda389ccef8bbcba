using HullWhite.Barriers.Benchmarks.Workloads;
using HullWhite.Barriers.Numerics;
using HullWhite.Barriers.Reference;
using HullWhite.Barriers.Volterra;

namespace HullWhite.Barriers.Tests.Volterra;

public class SolverTests
{
    [Theory]
    [InlineData(VolterraSolver.Elimination)]
    [InlineData(VolterraSolver.Iteration)]
    [InlineData(VolterraSolver.StraightWall)]
    public void EverySolverIsWithinItsEstimateOnEveryCase(VolterraSolver solver) => Assert.All(CaseFile.LoadAll(), entry =>
    {
        Valuation value = new BarrierPricer(entry.Model.ToModel(), new() { Solver = solver }).Price(entry.ToOption());
        Assert.Equal(entry.Expected!.Price, value.Price, Math.Max(1e-9, value.ErrorEstimate) + entry.Expected.Uncertainty);
    });

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Fixtures))]
    public void FastSummationEqualsTheFullSum(PricingMethod method)
    {
        HullWhiteModel model = Problems.Kinked(150).Model.ToModel();
        BondOption call = BondOption.Call(0.82, 5, 10);
        Assert.All([call.UpAndOut(0.93), call.DoubleKnockOut(0.65, 0.93), call.UpAndOut(0.93, monitoring: Monitoring.OnDates(Problems.Steps(0.05, 5, 100)))], option =>
        {
            double Price(VolterraSolver solver) => new BarrierPricer(model, new() { Method = method, Solver = solver }).Price(option).Price;
            double full = Price(VolterraSolver.Elimination), fast = Price(VolterraSolver.Automatic);
            Assert.NotEqual(full, fast);
            Assert.Equal(full, fast, 1e-11);
            Assert.Equal(full, Price(VolterraSolver.Iteration), 1e-11);
        });
    }

    [Fact]
    public void TheStraightWallIsCloseAndItsBoundIsTightWhenTheWallIsNearlyStraight()
    {
        BarrierOption option = BondOption.Call(0.86, 0.05, 5).UpAndOut(0.87);
        Valuation value = new BarrierPricer(Flat, new() { Solver = VolterraSolver.StraightWall }).Price(option);
        double error = Math.Abs(value.Price - Flat.Value(option));
        Assert.InRange(error, 1e-9, 1e-5);
        Assert.InRange(value.ErrorEstimate, error, 5 * error);
    }

    [Theory]
    [InlineData(1.2, true)]
    [InlineData(2.5, false)]
    public void IterationConvergesOnlyOnAContraction(double factor, bool converges)
    {
        // factor·density = 1 has the kernel 1 − factor.
        Collocation scheme = Collocation.Spectral;
        double[] ones = [.. Enumerable.Repeat(1.0, scheme.Stride)], entries = [.. scheme.Basis.Select(entry => factor * entry), .. ones], series = new double[scheme.Order];
        Assert.Equal(converges, Iteration.TrySolve(new PanelSystem(entries, scheme.Order, scheme.Stride, 1, 1), scheme, ones, series));
        Assert.Equal(converges, Math.Abs(Chebyshev.Evaluate(series, 0.3) - 1 / factor) < 1e-13);
    }
}
