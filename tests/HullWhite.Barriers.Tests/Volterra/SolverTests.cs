using HullWhite.Barriers.Benchmarks.Workloads;
using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Tests.Volterra;

public class SolverTests
{
    [Theory]
    [InlineData(VolterraSolver.Elimination)]
    [InlineData(VolterraSolver.Iteration)]
    [InlineData(VolterraSolver.StraightWall)]
    public void EverySolverIsWithinItsEstimateOnEveryCase(VolterraSolver solver) =>
        Assert.All(CaseFile.LoadAll(), entry =>
        {
            Valuation value =
                new BarrierPricer(entry.Model.ToModel(), new() { Solver = solver }).Price(entry.ToOption());
            Assert.Equal(
                entry.Expected!.Price, value.Price, Math.Max(1e-9, value.ErrorEstimate) + entry.Expected.Uncertainty);
        });

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Fixtures))]
    public void FastSummationEqualsTheFullSum(PricingMethod method)
    {
        HullWhiteModel model = Problems.Kinked(150).Model.ToModel();
        BondOption call = BondOption.Call(0.82, 5, 10);
        TimeFunction steps =
            TimeFunction.PiecewiseConstant(Problems.Steps(0.05, 4.9, 60), Problems.Steps(0.95, 0.92, 61));
        Assert.All([call.UpAndOut(0.93), call.DoubleKnockOut(0.65, 0.93), call.UpAndOut(steps)], option =>
        {
            double Price(VolterraSolver solver) =>
                new BarrierPricer(model, new() { Method = method, Solver = solver }).Price(option).Price;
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
}
