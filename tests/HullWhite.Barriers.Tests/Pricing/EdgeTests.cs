using HullWhite.Barriers.Benchmarks.Sweep;

namespace HullWhite.Barriers.Tests.Pricing;

/// <summary>Valid edges beyond those of limits.json, and the kinds of contract that strain the solver.</summary>
public class EdgeTests
{
    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Fixtures))]
    public void ValidEdgesHaveTheRightPrice(PricingMethod method)
    {
        double Price(Contract contract) => Flat.Value(contract, method);
        Assert.Equal(0, Price(BondOption.Call(0.95, 1, 5).UpAndOut(0.92)));
        Assert.Equal(Price(Call), Price(Call.UpAndIn(-1)), 1e-16);
        Assert.Equal(Price(Call), Price(Call.DownAndOut(-1)), 1e-15);
        Assert.Equal(1, Price(BarrierOption.OneTouch(0, WatchedQuantity.ShortRate, RebateTiming.AtHit, upper: 0.03)));
        Assert.Equal(0.1, Price(BondOption.Call(0.9, 0, 0).DownAndOut(0.5)), 1e-16);

        double noTouch = Price(BarrierOption.NoTouch(1, WatchedQuantity.BondPrice(5), upper: 0.92));
        Assert.Equal(Price(BondOption.Call(0, 1, 5).UpAndOut(0.92)) + 0.5 * noTouch, Price(BondOption.Call(-0.5, 1, 5).UpAndOut(0.92)), 1e-9);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Fixtures))]
    public void ABondThatMaturesAtExpiryReachesParForCertain(PricingMethod method)
    {
        BarrierOption option = BondOption.Call(0, 5, 5).UpAndOut(1);
        Assert.Equal(0, Flat.Value(option, method));
        Assert.Equal(FlatCurve.Discount(5), Flat.Value(option.WithRebate(1, RebateTiming.AtHit), method), 1e-9);
        Assert.Equal(FlatCurve.Discount(5), Flat.Value(BondOption.Call(0, 5, 5).UpAndOut(1.001).WithRebate(1.001, RebateTiming.AtHit), method), 1e-9);
    }

    [Theory]
    [InlineData(3, 0.3, 50)]
    [InlineData(-0.2, 0.3, 25)]
    [InlineData(0, 1e-4, 50)]
    public void ExtremeModelsReplicateTheBond(double reversion, double volatility, double expiry)
    {
        HullWhiteModel model = HullWhiteModel.FromCurve(FlatCurve, reversion, volatility);
        BarrierOption option = BondOption.Call(0, expiry, expiry + 2).UpAndOut(0.94).WithRebate(0.94, RebateTiming.AtHit);
        Assert.All(BothMethods, method => Assert.Equal(FlatCurve.Discount(expiry + 2), model.Value(option, method), 1e-9));
    }

    [Theory]
    [InlineData(1049, "volatility that falls linearly to zero and rises again")]
    [InlineData(6833, "the same, many times")]
    [InlineData(6909, "variance that starts after today, in a narrow corridor")]
    [InlineData(3179, "a wall that starts beside the spot and runs away")]
    [InlineData(3953, "a very fast wall that suddenly slows")]
    [InlineData(6829, "variance that grows many times over within one panel")]
    [InlineData(22687, "a payoff that is alive only on a sliver beside the wall")]
    [InlineData(3976, "a barrier within rounding of the spot")]
    [InlineData(16625, "a level that falls through many orders of magnitude")]
    [InlineData(94174, "a density whose coefficients fall fast and then slowly")]
    [InlineData(161454, "a wall that passes the last path exactly at expiry")]
    [InlineData(1155219, "a corridor that widens as fast as the paths spread")]
    [InlineData(1119185, "a wall that moves far while little variance is left")]
    [InlineData(1152099, "a reward that is huge on a wall that is still far away")]
    [InlineData(1064171, "a fast wall whose speed changes where the variance is faint")]
    [InlineData(175959, "a slow tail at the very end of a panel, with the spot beside the wall")]
    [InlineData(195975, "a hair's-breadth corridor that opens later")]
    [InlineData(5203219, "a fast wall that crosses the strike after the last node of a panel")]
    [InlineData(7469491, "a rebate that needs a thousand measures, long after the last path is touched")]
    public void HardKindsOfContractAreWithinTheirEstimates(int seed, string kind) => Assert.All(BothMethods, method =>
    {
        SweepOutcome outcome = SweepOutcome.Run(seed, method);
        Assert.True(outcome.IsChecked && outcome.Understatement <= 1, $"{kind}: {outcome}");
    });

    /// <summary>The bond's volatility is so large that it reaches the level or zero at once, with the chance that keeps it a martingale.</summary>
    [Theory]
    [InlineData(-8, 6)]
    [InlineData(-0.5, 100)]
    public void ExplosiveModelsObeyOptionalStopping(double reversion, double maturity)
    {
        BarrierOption option = BondOption.Call(0, 2, maturity).UpAndOut(2 * FlatCurve.Discount(maturity));
        Assert.Equal(0.5, HullWhiteModel.FromCurve(FlatCurve, reversion, 0.01).Pricer().TouchProbability(option, 2), 1e-9);
    }
}
