using HullWhite.Barriers.Benchmarks.Workloads;

namespace HullWhite.Barriers.Tests.Pricing;

/// <summary>Relations between contracts that hold in any model.</summary>
public class IdentityTests
{
    private static readonly Payoff[] Payoffs =
    [
        BondOption.Put(0.9, 2, 6), CapFloor.Floorlet(0.03, 2, 2.5), CapFloor.Cap(0.025, 0, [0.5, 1, 1.5, 2, 2.5]),
        Swaption.Payer(0.025, 2, [3, 4, 5]),
        CouponBondOption.Call(1, 2, [3, 4], [0.03, 1.03]), CashPayment.At(2, -0.5),
    ];

    private static readonly (WatchedQuantity On, double Lower, double Upper)[] Barriers =
    [
        (WatchedQuantity.BondPrice(7), 0.76, 0.9), (WatchedQuantity.ShortRate, 0.005, 0.05),
        (WatchedQuantity.SimpleRate(0.25), 0.01, 0.05),
        (WatchedQuantity.ForwardRate(3, 3.5), 0.01, 0.04), (WatchedQuantity.SwapRate(2, [3, 4, 5]), 0.01, 0.04),
    ];

    private static readonly Monitoring[] Schedules =
        [Monitoring.Continuous, Monitoring.Window(0.7, 1.5), Monitoring.OnDates([0.5, 1, 1.7, 2])];

    [Fact]
    public void ForEveryPayoffQuantityAndScheduleTheMethodsAgreeAndInPlusOutIsTheVanillaPlusTheRebate()
    {
        var cases =
            from payoff in Payoffs
            from barrier in Barriers
            from schedule in Schedules
            select (payoff, barrier, schedule);
        Assert.All(cases, item =>
        {
            (Payoff payoff, (WatchedQuantity on, double lower, double upper), Monitoring schedule) = item;
            double knockOut = Market.Value(
                payoff.DoubleKnockOut(lower, upper, on, schedule).WithRebate(0.01, RebateTiming.AtExpiry),
                PricingMethod.HeatPotentials);
            double knockIn = Market.Value(
                payoff.DoubleKnockIn(lower, upper, on, schedule).WithRebate(0.01, RebateTiming.AtExpiry),
                PricingMethod.IntegralTransform);
            Assert.Equal(Market.Value(payoff) + 0.01 * Market.Curve.Discount(2), knockOut + knockIn, 1e-9);
        });
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Fixtures))]
    public void ADoubleBarrierWithOneFarWallIsTheSingleOne(PricingMethod method)
    {
        Assert.Equal(
            Flat.Value(Call.UpAndOut(0.92), method), Flat.Value(Call.DoubleKnockOut(0.65, 0.92), method), 1e-10);
        Assert.Equal(
            Flat.Value(Call.DownAndIn(0.85), method), Flat.Value(Call.DoubleKnockIn(0.85, 1.15), method), 1e-10);
    }

    /// <summary>
    /// Receiving the level at the hit, or else the bond at expiry, is holding the bond. The volatilities reach every
    /// way in which a wall can move.
    /// </summary>
    [Theory]
    [InlineData(0.01, 0.01, 0.01)]
    [InlineData(0, 0, 0)]
    [InlineData(0.003, 0, 0.003)]
    [InlineData(0, 0.003, 0)]
    [InlineData(0.003, 1e-5, 0.003)]
    [InlineData(0.3, 0.3, 0.3)]
    public void ARebateOfTheLevelAtTheHitReplicatesTheBond(double early, double middle, double late)
    {
        HullWhiteModel model = HullWhiteModel.FromCurve(
            FlatCurve, -0.1, TimeFunction.PiecewiseConstant([0.3, 0.7], [early, middle, late]));
        BarrierOption option = BondOption.Call(0, 1, 5).UpAndOut(0.875).WithRebate(0.875, RebateTiming.AtHit);
        Assert.All(BothMethods, method => Assert.Equal(FlatCurve.Discount(5), model.Value(option, method), 1e-9));
        AssertRelative(model.AffineB(0, 5) * FlatCurve.Discount(5), model.Pricer().Greeks(option).Delta, 1e-6);
    }

    [Fact]
    public void TouchesAddUpAndGiveTheChanceOfATouch()
    {
        WatchedQuantity rate = WatchedQuantity.SimpleRate(0.5);
        BarrierOption longer = CapFloor.Caplet(0.03, 4, 4.5).DoubleKnockOut(0.01, 0.05, rate);
        double oneTouch = Market.Value(BarrierOption.OneTouch(3, rate, RebateTiming.AtExpiry, 0.01, 0.05));
        double discount = Market.Curve.Discount(3);
        Assert.Equal(
            discount,
            oneTouch + Market.Value(BarrierOption.NoTouch(3, rate, 0.01, 0.05), PricingMethod.HeatPotentials),
            1e-9);
        Assert.Equal(oneTouch / discount, Market.Pricer().TouchProbability(longer, 3), 1e-9);
        Assert.InRange(
            Market.Value(BarrierOption.OneTouch(3, rate, RebateTiming.AtHit, 0.01, 0.05)),
            1.01 * oneTouch,
            oneTouch / discount);

        double[] chances = [.. Problems.Steps(0, 4, 9).Select(time => Market.Pricer().TouchProbability(longer, time))];
        Assert.Equal(0, chances[0]);
        Assert.Equal(chances.Order().Distinct(), chances);
    }

    [Fact]
    public void ABarrierCapIsItsCapletsWithOneRebate()
    {
        WatchedQuantity rate = WatchedQuantity.SimpleRate(0.5);
        double[] times = Problems.Steps(0.5, 10, 20);
        double caplets = times.SkipLast(1).Sum(
            fixing =>
                Market.Value(CapFloor.Caplet(0.03, fixing, fixing + 0.5).UpAndOut(0.055, rate), tolerance: 1e-11));
        double rebate = 0.002 * Market.Value(BarrierOption.OneTouch(9.5, rate, RebateTiming.AtHit, upper: 0.055));
        Assert.Equal(
            caplets + rebate,
            Market.Value(CapFloor.Cap(0.03, 0.5, times[1..]).UpAndOut(0.055).WithRebate(0.002, RebateTiming.AtHit)),
            1e-9);
    }

    [Fact]
    public void ATradeTouchedBeforeTodayIsItsVanillaOrItsUnpaidRebate()
    {
        Assert.Equal(
            Flat.Value(Call),
            Flat.Value(Call.UpAndIn(0.92).WithRebate(0.1, RebateTiming.AtExpiry).AlreadyTouched()),
            1e-16);
        Assert.Equal(
            0.1 * FlatCurve.Discount(1),
            Flat.Value(Call.UpAndOut(0.92).WithRebate(0.1, RebateTiming.AtExpiry).AlreadyTouched()),
            1e-16);
        Assert.Equal(0, Flat.Value(Call.UpAndOut(0.92).AlreadyTouched().WithRebate(0.1, RebateTiming.AtHit)));
        Assert.Equal(1, Flat.Pricer().TouchProbability(Call.UpAndOut(0.92).AlreadyTouched(), 0.5), 1e-15);
    }

    [Fact]
    public void TheNotionalScalesThePriceTheRebateAndTheEstimate()
    {
        static BarrierOption Option(double notional) =>
            BondOption.Call(0.88, 1, 5, notional).UpAndOut(0.92).WithRebate(0.01, RebateTiming.AtHit);
        Valuation unit = Flat.Pricer().Price(Option(1));
        Assert.Equal(new Valuation(-1e8 * unit.Price, 1e8 * unit.ErrorEstimate), Flat.Pricer().Price(Option(-1e8)));
    }

    [Fact]
    public void ABarrierWatchesThePayoffsOwnUnderlyingByDefault()
    {
        double[] payments = [3, 4], accruals = [1.01, 1.02];
        Swaption swaption = Swaption.Payer(0.025, 2, payments, accruals);
        Assert.Equal(
            Market.Value(swaption.UpAndOut(0.04, WatchedQuantity.SwapRate(2, payments, accruals))),
            Market.Value(swaption.UpAndOut(0.04)));
        Assert.Equal(
            Market.Value(CapFloor.Caplet(0.02, 2, 3).UpAndOut(0.04, WatchedQuantity.ForwardRate(2, 3))),
            Market.Value(CapFloor.Caplet(0.02, 2, 3).UpAndOut(0.04)));
        Assert.Equal(
            2 * Flat.Value(Call.UpAndOut(0.92)),
            Flat.Value(CouponBondOption.Call(1.76, 1, [3, 5], [0, 2]).UpAndOut(1.84)),
            1e-9);
    }
}
