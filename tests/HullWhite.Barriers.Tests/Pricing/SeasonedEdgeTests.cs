namespace HullWhite.Barriers.Tests.Pricing;

/// <summary>Terms that have lapsed, and times that meet.</summary>
public class SeasonedEdgeTests
{
    private static readonly BarrierPricer Pricer = new(HullWhiteModel.FromCurve(DiscountCurve.Flat(0.03), 0.03, 0.01));
    private static readonly WatchedQuantity Rate = WatchedQuantity.SimpleRate(1);
    private static readonly CouponSchedule Years = CouponSchedule.Of(1, [2, 3]);

    [Fact]
    public void ASwapWhoseRightsHaveLapsedKnocksOutLikeAPlainOne()
    {
        var swap = InterestRateSwap.Payer(0.03, Years);
        double lapsed = PriceOf(CancellableSwap.ByHolder(swap, [-0.5]).UpAndOut(0.04, Rate));
        Assert.Equal(PriceOf(swap.UpAndOut(0.04, Rate)), lapsed, 1e-12);
    }

    [Fact]
    public void APeriodIsNotWatchedAtTheLevelOfTheOneBefore()
    {
        TimeFunction level = TimeFunction.PiecewiseConstant([1], [0.04, 0.06]);
        double alone = PriceOf(CapFloor.Caplet(0.03, 1, 2).UpAndOut(0.04, Rate))
            + PriceOf(CapFloor.Caplet(0.03, 2, 3).UpAndOut(0.06, Rate, Monitoring.Window(1, 2)));
        Assert.Equal(alone, PriceOf(CapFloor.Cap(0.03, 1, [2, 3]).UpAndOut(level, Rate).PerPeriod()), 2e-9);
    }

    [Fact]
    public void AFixedPeriodWithNoFixingOfItsOwnCannotHaveABarrierToItself()
    {
        var swap = InterestRateSwap.Payer(0.03, CouponSchedule.Of(1, [1.5, 2, 2.5, 3]), FloatingRateLeg.Term(Years));
        Assert.Throws<ArgumentException>(() => swap.UpAndOut(0.04).PerPeriod());
    }

    [Fact]
    public void ARebateThatFellDueInThePastIsNotPaidAgain()
    {
        FloatingRateLeg leg =
            FloatingRateLeg.Term(CouponSchedule.Of(-0.7, [-0.2, 0.3])).WithFixings([-0.7, -0.2], [0.031, 0.05]);
        CapFloor cap = CapFloor.CapOn(0.03, leg);
        Assert.Equal(0, PriceOf(cap.UpAndOut(0.045).WithRebate(0.01, RebateTiming.AtExpiry)));
        Assert.Equal(0, PriceOf(cap.UpAndIn(0.06).WithRebate(0.01, RebateTiming.AtExpiry)));
    }

    [Fact]
    public void APaymentWithinRoundingOfTodayIsGone()
    {
        static double Paid(double time) => PriceOf(InterestRateSwap.Payer(0.02, CouponSchedule.Of(-1, [time, 1])));
        Assert.Equal(Paid(0), Paid(-0.3 + 3 * 0.1));
    }

    [Fact]
    public void TheHolderHasTheLastWordWhateverTheRounding()
    {
        CouponBond bond =
            CouponBond.Fixed(0.05, CouponSchedule.Of(0, [1, 2])).WithCalls(ExerciseSchedule.AtPrice([0.3]));
        double Puttable(double time) => PriceOf(bond.WithPuts(ExerciseSchedule.AtPrice([time], 1.01)));
        Assert.Equal((1.01 + 0.05 * 0.3) * Math.Exp(-0.03 * 0.3), Puttable(3 * 0.1), 1e-9);
    }

    [Fact]
    public void ABondCarriesItsSpread()
    {
        var pricer = new BarrierPricer(HullWhiteModel.FromCurve(DiscountCurve.Flat(0.03), 0.03, 0));
        Greeks greeks = pricer.Greeks(CouponBond.Fixed(0.05, CouponSchedule.Of(0, [1, 2])).WithSpread(0.02));
        Assert.Equal(0.05 * greeks.Price, greeks.Theta, 1e-12);
    }

    [Fact]
    public void AFixingBeyondTheLevelBeforeTheWatchIsPointedOut() => Assert.Contains(
        "watched only from today",
        Assert.Single(Pricer.Warnings(CapFloor.Caplet(0.03, 1, 2).UpAndOut(0.045, Rate.WithFixings([-0.2], [0.06])))),
        StringComparison.Ordinal);

    private static double PriceOf(Contract contract) => Pricer.Price(contract).Price;
}
