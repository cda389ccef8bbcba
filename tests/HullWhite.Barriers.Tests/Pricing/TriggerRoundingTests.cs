using HullWhite.Barriers.Benchmarks.Sweep;
using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Tests.Pricing;

public class TriggerRoundingTests
{
    /// <summary>
    /// With so little variance, the last digit of the level moves the price by more than the tolerance.
    /// </summary>
    [Fact]
    public void ADigitalThatRoundingDecidesIsRefused()
    {
        var pricer = new BarrierPricer(HullWhiteModel.FromCurve(DiscountCurve.Flat(0.03), 0.03, 1e-11));
        WatchedQuantity rate = WatchedQuantity.SimpleRate(0.5);
        double forward = pricer.SpotValue(rate);
        Assert.Throws<ConvergenceException>(() => pricer.Price(DigitalOption.Above(forward, rate, 2)));
        Assert.Equal(Math.Exp(-0.06), pricer.Price(DigitalOption.Above(forward - 1e-8, rate, 2)).Price, 1e-15);
    }

    /// <summary>The rounding of this autocall's levels takes 70% of the tolerance, and a roll would take 45%.</summary>
    [Fact]
    public void ASolveLeavesRoomForTheRoundingOfTheLevels()
    {
        ReferenceCase entry = new RandomSheet(2395).Case;
        Assert.InRange(entry.Model.ToModel().Pricer().Price(entry.ToContract()).ErrorEstimate, 7e-10, 1e-9);
    }
}
