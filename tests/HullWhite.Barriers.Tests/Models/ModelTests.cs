using HullWhite.Barriers.Benchmarks.Workloads;
using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Tests.Models;

public class ModelTests
{
    /// <summary>
    /// Vasicek bonds with almost no mean reversion, computed with mpmath in domokane/FinancePy's report 269.
    /// </summary>
    [Theory]
    [InlineData(1e-7, 0.6167242683325149)]
    [InlineData(1e-8, 0.6167242197654975)]
    public void MatchesPublishedVasicekBonds(double reversion, double published) =>
        Assert.Equal(published, HullWhiteModel.FromParameters(0.05, reversion, 0.03, 0.01).Curve.Discount(10), 1e-15);

    [Theory]
    [InlineData(-0.2)]
    [InlineData(0.1)]
    [InlineData(3)]
    public void AffineFunctionsAreVasiceks(double kappa)
    {
        HullWhiteModel model = HullWhiteModel.FromParameters(0.02, kappa, 0.04, 0.01);
        double b = (1 - Math.Exp(-kappa * 7)) / kappa, variance = 0.0001 / (2 * kappa * kappa);
        AssertRelative(-b, model.AffineB(12, 19), 1e-12);
        AssertRelative(
            Math.Exp((0.04 - variance) * (b - 7) - variance * kappa * b * b / 2), model.AffineA(12, 19), 1e-11);
    }

    [Fact]
    public void BondPricesMatchTheReferenceModelForEveryKindOfParameter() =>
        Assert.All(CaseFile.Load("single").Concat(CaseFile.Load("paper").Take(1)), entry =>
        {
            (var reference, HullWhiteModel model) = (new ShortRateModel(entry.Model, 12), entry.Model.ToModel());
            Assert.Equal(reference.Discount(11), model.Curve.Discount(11), 1e-11);
            Assert.Equal(reference.BondPrice(2.3, 9, -0.01), model.BondPrice(2.3, 9, -0.01), 1e-11);
        });

    [Fact]
    public void AFittedModelRepricesItsCurve() =>
        Assert.All(
            Problems.Steps(0, 40, 50),
            time => Assert.Equal(Market.Curve.Discount(time), Market.BondPrice(0, time, Market.InitialRate), 1e-15));

    [Fact]
    public void ResultsDoNotDependOnWhatWasAskedBefore()
    {
        static HullWhiteModel Fresh() =>
            HullWhiteModel.FromParameters(0.02, 0.7, TimeFunction.FromFunction(t => 0.03 + 0.01 * Math.Sin(t)), 0.02);
        HullWhiteModel used = Fresh();
        Assert.All([0.3, 17.1, 2.2], time => Assert.InRange(used.Curve.Discount(time), 0.5, 1));
        Assert.Equal(Fresh().Curve.Discount(9), used.Curve.Discount(9));
    }

    [Fact]
    public void FunctionsOfTimeFollowTheirDefinitions()
    {
        TimeFunction steps = TimeFunction.PiecewiseConstant([1, 2], [5, 6, 7]);
        TimeFunction lines = TimeFunction.PiecewiseLinear([1, 3], [4, 8]);
        double[] times = [0, 1, 1.5, 2, 9];
        Assert.Equal([5, 5, 6, 6, 7], times.Select(steps.ValueAt));
        Assert.Equal([4, 4, 5, 6, 8], times.Select(lines.ValueAt));
        Assert.Equal(2 * Math.Exp(-1.5), TimeFunction.Exponential(2, 0.5).ValueAt(3));
    }

    [Fact]
    public void CallersArraysAreCopied()
    {
        double[] times = [1, 2], values = [0.01, 0.02];
        (DiscountCurve curve, TimeFunction line) =
            (DiscountCurve.FromZeroRates(times, values), TimeFunction.PiecewiseLinear(times, values));
        (times[1], values[1]) = (5, 0.5);
        Assert.Equal(Math.Exp(-0.04), curve.Discount(2), 1e-16);
        Assert.Equal(0.02, line.ValueAt(2));
    }
}
