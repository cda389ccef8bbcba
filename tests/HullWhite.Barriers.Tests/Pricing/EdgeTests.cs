namespace HullWhite.Barriers.Tests.Pricing;

/// <summary>Valid edges beyond those of limits.json.</summary>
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
        Assert.Equal(
            Price(BondOption.Call(0, 1, 5).UpAndOut(0.92)) + 0.5 * noTouch,
            Price(BondOption.Call(-0.5, 1, 5).UpAndOut(0.92)),
            1e-9);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Fixtures))]
    public void ABondThatMaturesAtExpiryReachesParForCertain(PricingMethod method)
    {
        BarrierOption option = BondOption.Call(0, 5, 5).UpAndOut(1);
        Assert.Equal(0, Flat.Value(option, method));
        Assert.Equal(FlatCurve.Discount(5), Flat.Value(option.WithRebate(1, RebateTiming.AtHit), method), 1e-9);
        Assert.Equal(
            FlatCurve.Discount(5),
            Flat.Value(BondOption.Call(0, 5, 5).UpAndOut(1.001).WithRebate(1.001, RebateTiming.AtHit), method),
            1e-9);
    }

    [Theory]
    [InlineData(3, 0.3, 50)]
    [InlineData(-0.2, 0.3, 25)]
    [InlineData(0, 1e-4, 50)]
    public void ExtremeModelsReplicateTheBond(double reversion, double volatility, double expiry)
    {
        HullWhiteModel model = HullWhiteModel.FromCurve(FlatCurve, reversion, volatility);
        BarrierOption option =
            BondOption.Call(0, expiry, expiry + 2).UpAndOut(0.94).WithRebate(0.94, RebateTiming.AtHit);
        Assert.All(
            BothMethods, method => Assert.Equal(FlatCurve.Discount(expiry + 2), model.Value(option, method), 1e-9));
    }

    /// <summary>All the variance comes in the last four roundings of the expiry.</summary>
    [Theory]
    [InlineData(VolterraSolver.Automatic)]
    [InlineData(VolterraSolver.StraightWall)]
    public void AnExpiryAFewRoundingsAfterAKnotIsPriced(VolterraSolver solver)
    {
        HullWhiteModel model =
            HullWhiteModel.FromCurve(ReadmeCurve, 0.03, TimeFunction.PiecewiseConstant([1], [0, 0.01]));
        BarrierOption option = BondOption.Call(0.83, 1.0000000000000009, 6).UpAndOut(0.89);
        Assert.Equal(0.0371654878, new BarrierPricer(model, new() { Solver = solver }).Price(option).Price, 1e-10);
    }

    /// <summary>
    /// The bond's volatility is so large that it reaches the level or zero at once, with the chance that keeps it a
    /// martingale.
    /// </summary>
    [Theory]
    [InlineData(-8, 6)]
    [InlineData(-0.5, 100)]
    public void ExplosiveModelsObeyOptionalStopping(double reversion, double maturity)
    {
        BarrierOption option = BondOption.Call(0, 2, maturity).UpAndOut(2 * FlatCurve.Discount(maturity));
        Assert.Equal(
            0.5, HullWhiteModel.FromCurve(FlatCurve, reversion, 0.01).Pricer().TouchProbability(option, 2), 1e-9);
    }
}
