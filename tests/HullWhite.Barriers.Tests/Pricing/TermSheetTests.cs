using static HullWhite.Barriers.Tests.Pricing.Sheets;

namespace HullWhite.Barriers.Tests.Pricing;

/// <summary>Known values of term sheets, and identities between them.</summary>
public class TermSheetTests
{
    private const double Exact = 1e-11;

    private static readonly HullWhiteModel Desk = HullWhiteModel.FromCurve(FlatCurve, 0.03, 0.01);
    private static readonly CouponSchedule HalfYears = Periods(0.5, 0.5, 4);
    private static readonly FloatingRateLeg Leg = FloatingRateLeg.Term(HalfYears, Euribor);
    private static readonly Monitoring Quarterly = Monitoring.OnDates(Every(0.25, 0.25, 3.25));

    private static readonly Dictionary<string, FloatingRateLeg> Legs = new()
    {
        ["term"] = Leg,
        ["lagged"] = FloatingRateLeg.Term(HalfYears.WithPaymentLag(0.2), Euribor, spread: 0.004).WithFixingLag(0.1),
        ["compounded"] = FloatingRateLeg.Compounded(HalfYears.WithPaymentLag(0.2), Euribor, spread: -0.002),
        ["amortising"] = FloatingRateLeg.Term(HalfYears.WithNotionals([1, 0.9, 0.8, 0.6, 0.5, 0.3, 0.1])),
        ["seasoned"] = FloatingRateLeg.Term(Periods(0.5, -0.7, 4.3)).WithFixings([-0.2], [0.036]),
        ["seasoned overnight"] = FloatingRateLeg.Compounded(Periods(0.5, -0.7, 4.3)).WithGrowth(1.007),
    };

    public static TheoryData<string> LegNames => [.. Legs.Keys];

    [Fact]
    public void ASwapMayStartAfterTheExpiry()
    {
        InterestRateSwap swap = InterestRateSwap.Payer(0.03, Periods(1, 34 * Day, 5 + 34 * Day));
        Assert.Equal(0.00609654105, Desk.Value(Swaption.On(swap, 30 * Day)), Exact);
    }

    [Fact]
    public void ABondMayHaveNegativeCoupons() =>
        Assert.Equal(0.013942407675, Flat.Value(CouponBondOption.Put(1, 2, [3, 4, 5], [-0.07, -0.067, 1.236])), Exact);

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Fixtures))]
    public void ACapWithAStubKnocksOutOnItsOwnFixings(PricingMethod method)
    {
        double[] days = Days(183, 214, 397, 578, 762);
        double[] accruals = [.. days.Zip(days[1..], (start, end) => (end - start) * 365 / 360)];
        BarrierOption cap = CapFloor.Cap(0.03, days[0], days[1..], accruals)
            .UpAndOut(0.045, WatchedQuantity.OwnFixings());
        Assert.Equal(0.003728415350, Desk.Value(cap, method, 1e-12), Exact);
    }

    [Theory]
    [MemberData(nameof(LegNames))]
    public void ACapLessAFloorIsASwapUnderEveryBarrier(string name)
    {
        FloatingRateLeg leg = Legs[name];
        Func<Payoff, Contract>[] barriers =
        [
            payoff => payoff,
            payoff => payoff.UpAndOut(0.05),
            payoff => payoff.DownAndIn(0.02).PerPeriod(),
            payoff => payoff.DoubleKnockOut(0.015, 0.05, TenYears),
            payoff => payoff.UpAndIn(0.04, TenYears, Quarterly),
        ];
        Assert.All(barriers, barrier => Assert.Equal(
            Worth(barrier(InterestRateSwap.Payer(0.033, leg.Schedule, leg))),
            Worth(barrier(CapFloor.CapOn(0.033, leg))) - Worth(barrier(CapFloor.FloorOn(0.033, leg))),
            Exact));
    }

    [Theory]
    [MemberData(nameof(LegNames))]
    public void AKnockInAndAKnockOutMakeTheSwap(string name)
    {
        InterestRateSwap swap = InterestRateSwap.Receiver(0.033, Periods(1, 0.5, 3.5), Legs[name]);
        double whole = Worth(swap);
        Assert.Equal(whole, Worth(swap.UpAndIn(0.045)) + Worth(swap.UpAndOut(0.045)), Exact);
        Assert.Equal(whole, Worth(swap.DownAndIn(0.02, TenYears)) + Worth(swap.DownAndOut(0.02, TenYears)), Exact);
    }

    [Fact]
    public void ASwapIsWorthItsProjectedCouponsDiscounted()
    {
        CouponSchedule years = Periods(1, 1, 4).WithNotionals([1, 1.5, 0.5]);
        double Coupon(int end) => Forwards.Discount(end - 1) / Forwards.Discount(end) - 1 + 0.002 - 0.03;
        double expected =
            Enumerable.Range(2, 3).Sum(end => years.Notionals[end - 2] * Coupon(end) * Curve.Discount(end));
        var swap = InterestRateSwap.Payer(0.03, years, FloatingRateLeg.Term(years, Euribor, 0.002));
        Assert.Equal(expected, Worth(swap), Exact);
    }

    [Fact]
    public void ASwaptionIsWorthTheSameOnCompoundedRatesAsOnTermRates()
    {
        double Price(FloatingRateLeg leg) => Worth(Swaption.On(InterestRateSwap.Receiver(0.033, HalfYears, leg), 0.5));
        Assert.Equal(Price(Leg), Price(FloatingRateLeg.Compounded(HalfYears, Euribor)), Exact);
    }

    [Fact]
    public void ANoteThatWasCalledPaysNoRebate()
    {
        Autocall note = Autocall.Above(TenYears.WithFixings([-0.5], [0.06]), [-0.5, 0.5, 1.5], 0.05, 0.04, 0.05);
        BarrierOption knockOut = note.DownAndOut(0.03, TenYears, Monitoring.OnDates([1]));
        Assert.Equal(0, Worth(knockOut.WithRebate(1, RebateTiming.AtHit)));
    }

    [Fact]
    public void ASpreadLowersTheStrikeButNotTheBarrier() => Assert.Equal(
        Worth(CapFloor.CapOn(0.03, Leg).UpAndOut(0.05)),
        Worth(CapFloor.CapOn(0.034, FloatingRateLeg.Term(HalfYears, Euribor, spread: 0.004)).UpAndOut(0.05)),
        Exact);

    [Fact]
    public void AnAmortisingCapIsALongCapAndAShortOne()
    {
        double Cap(CouponSchedule periods) => Worth(CapFloor.CapOn(0.03, FloatingRateLeg.Term(periods)).UpAndOut(0.05));
        double amortising = Cap(HalfYears.WithNotionals([1, 1, 1, 0.4, 0.4, 0.4, 0.4]));
        Assert.Equal(0.4 * Cap(HalfYears) + 0.6 * Cap(Periods(0.5, 0.5, 2)), amortising, Exact);
    }

    [Fact]
    public void ACapletOutOnItsOwnFixingIsACapSpreadLessADigital()
    {
        WatchedQuantity rate = WatchedQuantity.SimpleRate(0.5).WithIndex(Euribor);
        double digitals = Every(0.5, 0.5, 3.5).Sum(time => Worth(DigitalOption.Above(0.045, rate, time, time + 0.5)));
        double spread = Worth(CapFloor.CapOn(0.03, Leg)) - Worth(CapFloor.CapOn(0.045, Leg));
        BarrierOption cap = CapFloor.CapOn(0.03, Leg).UpAndOut(0.045).PerPeriod();
        Assert.Equal(spread - 0.5 * 0.015 * digitals, Worth(cap), Exact);
    }

    [Fact]
    public void ABarrierForEachPeriodIsAWindowForEachCaplet()
    {
        double caplets = Every(0.5, 0.5, 3.5).Sum(time => Worth(
            CapFloor.Caplet(0.03, time, time + 0.5).UpAndOut(0.045, TenYears, Monitoring.Window(time - 0.5, time))));
        BarrierOption cap = CapFloor.Cap(0.03, 0.5, HalfYears.Ends).UpAndOut(0.045, TenYears).PerPeriod();
        Assert.Equal(caplets, Worth(cap), Exact);
    }

    [Fact]
    public void DigitalsBelowBetweenAndAboveMakeABond()
    {
        DigitalOption[] parts =
        [
            DigitalOption.Below(0.03, TenYears, 2, 2.5),
            DigitalOption.Between(0.03, 0.04, TenYears, 2, 2.5),
            DigitalOption.Above(0.04, TenYears, 2, 2.5),
        ];
        Assert.All(parts, part => Assert.InRange(Worth(part), 0.2, 0.5));
        Assert.Equal(Curve.Discount(2.5), parts.Sum(Worth), Exact);
    }

    [Fact]
    public void ARangeAccrualIsItsDigitalsAndWhatItHasEarned()
    {
        WatchedQuantity on = TenYears.WithFixings([-0.5, -0.25], [0.035, 0.05]);
        RangeAccrual note = RangeAccrual.Of(0.06, Periods(1, -0.5, 1.5), on, Every(0.25, -0.5, 1.25), 0.025, 0.04);
        double digitals = Every(0.25, 0, 1.25)
            .Sum(time => Worth(DigitalOption.Between(0.025, 0.04, TenYears, time, time < 0.5 ? 0.5 : 1.5)));
        Assert.Equal(0.06 / 4 * (Curve.Discount(0.5) + digitals), Worth(note), Exact);
    }

    [Fact]
    public void ANoteThatIsNeverCalledIsABondAndDigitals()
    {
        double[] dates = Every(1, 1, 5);
        double below = dates.Sum(date => Worth(DigitalOption.Below(0.035, TenYears, date, amount: 0.05)));
        double above = dates.Sum(date => Worth(DigitalOption.Above(0.035, TenYears, date, amount: 0.05)));
        Assert.Equal(Curve.Discount(5) + below, Worth(Autocall.Below(TenYears, dates, 0.05, 0.035, -0.5)), Exact);
        Assert.Equal(Curve.Discount(5) + above, Worth(Autocall.Above(TenYears, dates, 0.05, 0.035, 0.5)), Exact);
    }

    [Fact]
    public void ANoteWithoutCouponsIsAKnockOutWithARebate()
    {
        double[] dates = Every(1, 1, 5);
        BarrierOption knockOut = CashPayment.At(5).UpAndOut(0.04, TenYears, Monitoring.OnDates(dates[1..]));
        Autocall note = Autocall.Above(TenYears, dates, 0, 0.03, 0.04, firstCall: 2, memory: true);
        Assert.Equal(Worth(knockOut.WithRebate(1, RebateTiming.AtHit)), Worth(note), Exact);
    }

    [Fact]
    public void ANoteRemembersTheCouponsThatItMissedBeforeToday()
    {
        WatchedQuantity on = TenYears.WithFixings([-2.5, -1.5, -0.5], [0.03, 0.05, 0.05]);
        double expected = Curve.Discount(0.5) + Worth(DigitalOption.Below(0.035, TenYears, 0.5, amount: 3 * 0.04));
        Assert.Equal(expected, Worth(Autocall.Below(on, Every(1, -2.5, 0.5), 0.04, 0.035, 0.01, memory: true)), Exact);
    }

    [Fact]
    public void APeriodThatHasFixedIsCashWhichOnlyAnEarlierTouchCancels()
    {
        BarrierOption cap = CapFloor.CapOn(0.03, Legs["seasoned"]).UpAndOut(0.05, TenYears);
        double cash = 0.5 * (0.036 - 0.03) * Curve.Discount(0.3);
        double rest = Worth(CapFloor.Cap(0.03, 0.3, Every(0.5, 0.8, 4.3)).UpAndOut(0.05, TenYears));
        Assert.Equal(cash + rest, Worth(cap), Exact);
        Assert.Equal(cash, Worth(cap.AlreadyTouched(-0.1)), Exact);
        Assert.Equal(0, Worth(cap.AlreadyTouched(-0.2)));
        Assert.Equal(0, Worth(CapFloor.CapOn(0.03, Legs["seasoned"]).UpAndOut(0.036)));
    }

    [Fact]
    public void ACleanStrikeIsADirtyOneLessAccruedInterest()
    {
        CouponBond bond = CouponBond.Fixed(0.04, Periods(1, -0.5, 3.5));
        double expected = Worth(CouponBondOption.Call(1.01 + 0.04 * 0.25, 1.75, [2.5, 3.5], [0.04, 1.04]));
        Assert.Equal(expected, Worth(CouponBondOption.CallOn(bond, 1.01, 1.75)), Exact);
        Assert.Equal(expected, Worth(CouponBondOption.CallOn(bond, 1.02, 1.75, BondPriceKind.Dirty)), Exact);
    }

    [Fact]
    public void EachIndexIsProjectedFromItsOwnCurve()
    {
        DiscountCurve other = DiscountCurve.Flat(0.04);
        double Price(DiscountCurve curve, string legIndex, string watchedIndex) =>
            HullWhiteModel.FromCurve(curve, 0.05, 0.01).Value(CapFloor
                .CapOn(0.03, FloatingRateLeg.Term(HalfYears, legIndex))
                .UpAndOut(0.055, WatchedQuantity.SimpleRate(0.25).WithIndex(watchedIndex), Quarterly));
        DiscountCurve both = Curve.WithProjection("other", other);
        DiscountCurve swapped = ReadmeCurve.WithProjection(Euribor, other).WithProjection("other", Forwards);
        Assert.Equal(Price(both, Euribor, "other"), Price(swapped, "other", Euribor), Exact);
        Assert.NotEqual(Price(both, Euribor, "other"), Price(both, Euribor, Euribor), 1e-4);
        Assert.NotEqual(Price(both, Euribor, "other"), Price(both, "other", "other"), 1e-4);
    }
}
