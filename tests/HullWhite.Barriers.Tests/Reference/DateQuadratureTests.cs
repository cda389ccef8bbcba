using HullWhite.Barriers.Benchmarks.Sweep;
using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Tests.Reference;

public class DateQuadratureTests
{
    /// <summary>The bond's mass lies several deviations off the centre of each step.</summary>
    [Fact]
    public void ASteepBondWithItsBarrierOutOfReachIsWorthItsClosedForm()
    {
        var steep = new ReferenceCase(
            "steep",
            new ModelTerms(-0.15, 0.2, new CurveTerms([1], [0.07])),
            new PayoffTerms("bondOption", 0.4, "call", 20, 15),
            new BarrierTerms(new WatchedTerms("shortRate"), "out", Upper: 1.49, Dates: [0.2, 0.4]));
        double vanilla = new BarrierPricer(steep.Model.ToModel()).Price(BondOption.Call(20, 0.4, 15)).Price;
        Assert.Equal(vanilla, DateQuadrature.Price(steep), 1e-10);
    }

    /// <summary>The forward rate has a spread of 1e-5, so that an error of 1e-14 in it shows in the price.</summary>
    [Fact]
    public void AStrongMeanReversionKeepsTheForwardRateExact() => AssertMatchesTheLibrary(new(
        "strong",
        new ModelTerms(2.8, 1e-4, InitialRate: 0.0487, Level: 0.0026),
        new PayoffTerms("cash", 0.074, Amount: 1),
        new BarrierTerms(new("forwardRate", Start: 0.074, End: 0.574), "out", Upper: 0.022896, Dates: [0.037, 0.074])));

    [Fact]
    public void TheMeanReversionMayStepAtTheLastTime() => AssertMatchesTheLibrary(new(
        "step",
        new ModelTerms(new("piecewiseConstant", Times: [5.1], Values: [0.1, 0.9]), 0.01, null, 0.02, Level: 0.03),
        new PayoffTerms("cash", 5.1, Amount: 1),
        new BarrierTerms(new WatchedTerms("shortRate"), "out", Lower: 0.019, Dates: [2, 5.1])));

    [Fact]
    public void AThousandDatesWithoutVarianceDoNotLetTheErrorGrow()
    {
        ReferenceCase entry = RandomTrade.Draw(130_574_545).Case;
        double price = entry.Model.ToModel().Value(entry.ToOption(), tolerance: 1e-10);
        Assert.Equal(price, DateQuadrature.Price(entry), 1e-10);
    }

    private static void AssertMatchesTheLibrary(ReferenceCase entry)
    {
        double price = entry.Model.ToModel().Value(entry.ToOption(), tolerance: 1e-10);
        Assert.InRange(price, 0.1, 0.9);
        Assert.Equal(price, DateQuadrature.Price(entry), 1e-10);
    }
}
