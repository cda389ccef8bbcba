using static HullWhite.Barriers.Tests.Pricing.Sheets;

namespace HullWhite.Barriers.Tests.Contracts;

/// <summary>Bad schedules, legs, notes and rights, each refused with the field and the rule.</summary>
public class BadTermsTests
{
    private static readonly CouponSchedule Years = Periods(1, 1, 4);
    private static readonly CouponSchedule Seasoned = Periods(1, -1.5, 2.5);
    private static readonly FloatingRateLeg Term = FloatingRateLeg.Term(Years);
    private static readonly FloatingRateLeg Overnight = FloatingRateLeg.Compounded(Seasoned);
    private static readonly InterestRateSwap Swap = InterestRateSwap.Payer(0.03, Years);
    private static readonly BermudanSwaption Bermudan = BermudanSwaption.On(Swap, [1, 2]);
    private static readonly CouponBond Bond = CouponBond.Fixed(0.04, Seasoned);
    private static readonly ExerciseSchedule AtPar = ExerciseSchedule.AtPrice([1, 2]);

    /// <summary>Each bad call, by the pattern of its message.</summary>
    private static readonly Dictionary<string, Func<object>> Calls = new()
    {
        [@"ends\[0\] is 1, .* after the start"] = () => CouponSchedule.Of(1, [1, 2]),
        [@"ends\[1\] is 2, .* increasing"] = () => CouponSchedule.Of(1, [3, 2]),
        ["start is NaN, .* finite"] = () => CouponSchedule.Of(double.NaN, [1]),
        [@"accruals\[0\] is 0, .* positive"] = () => CouponSchedule.Of(0, [1], [0]),
        ["notionals has 2 entries, .* 3"] = () => Years.WithNotionals([1, 1]),
        [@"notionals\[0\] is 1000000, .* share"] = () => Years.WithNotionals([1e6, 1e6, 1e6]),
        ["lag is 2, .* year"] = () => Years.WithPaymentLag(2),
        ["notice is 30, .* year"] = () => AtPar.WithNotice(30),
        [@"accruals\[0\] is 365, .* year"] = () => CouponSchedule.Of(0, [1], [365]),
        ["firstCall is 12, .* last"] = () => Autocall.Below(TenYears, [1, 2], 0.05, 0.04, 0.03, firstCall: 12),
        ["lag is -0.1, .* "] = () => Years.WithPaymentLag(-0.1),
        [@"paymentTimes\[1\] is 2.5, .* not be before"] = () => Years.WithPaymentTimes([2, 2.5, 4]),
        ["spread is 25, .* decimal"] = () => FloatingRateLeg.Term(Years, spread: 25),
        ["index .* blank"] = () => FloatingRateLeg.Term(Years, " "),
        [@"fixingTimes\[2\] is 3.1, .* after the start"] = () => Term.WithFixingTimes([1, 2, 3.1]),
        ["lag .* compounded rate is not fixed in advance"] = () => Overnight.WithFixingLag(0.01),
        [@"times\[0\] is 0.5, .* today"] = () => Term.WithFixings([0.5], [0.03]),
        [@"rates\[0\] is 3.5, .* decimal"] = () => Term.WithFixings([-1], [3.5]),
        ["growth is 1.01, .* compounded period"] = () => Term.WithGrowth(1.01),
        ["growth is 0.02, .* what 1 has grown to"] = () => Overnight.WithGrowth(0.02),
        ["fixedRate is 3, .* decimal"] = () => InterestRateSwap.Payer(3, Years),
        ["expiry is 3.5, .* period that starts then or later"] = () => Swaption.On(Swap, 3.5),
        ["expiry is 1, .* after the first fixing"] = () =>
            Swaption.On(InterestRateSwap.Payer(0.03, Years, Term.WithFixingLag(0.01)), 1),
        ["fixedPeriod is 0.7, .* whole number"] = () => WatchedQuantity.RollingSwapRate(10, 0.7),
        ["index is EURIBOR, .* short rate"] = () => WatchedQuantity.ShortRate.WithIndex(Euribor),
        ["EURIBOR.* WithProjection"] = () => Flat.Value(DigitalOption.Above(0.03, TenYears, 1)),
        ["on is OwnFixings, .* cap or swap"] = () => Call.UpAndOut(0.05, WatchedQuantity.OwnFixings()),
        ["monitoring .* own"] = () => Swap.UpAndOut(0.05, WatchedQuantity.OwnFixings(), Monitoring.OnDates([1])),
        ["each period alone only in a cap"] = () => Call.UpAndOut(0.9).PerPeriod(),
        ["time is 0.5, .* today"] = () => Swap.UpAndOut(0.05).AlreadyTouched(0.5),
        ["level is 4.5, .* decimal"] = () => DigitalOption.Above(4.5, TenYears, 1),
        ["expiry is 2, .* the payment"] = () => DigitalOption.Below(0.03, TenYears, 2, paymentTime: 1),
        ["lower.* is 0.05, .* below the upper"] = () => DigitalOption.Between(0.05, 0.03, TenYears, 1),
        ["lower and upper are both null"] = () => RangeAccrual.Of(0.05, Years, TenYears, [1, 2, 3]),
        ["observationTimes has none for the period from 2 "] = () =>
            RangeAccrual.Of(0.05, Years, TenYears, [1, 3], 0.02),
        [@"observationTimes\[3\] is 4, "] = () => RangeAccrual.Of(0.05, Years, TenYears, [1, 2, 3, 4], 0.02),
        ["couponAmount is 5, .* decimal"] = () => Autocall.Below(TenYears, [1, 2], 5, 0.04, 0.03),
        ["callLevel is 3, .* decimal"] = () => Autocall.Below(TenYears, [1, 2], 0.05, 0.04, 3),
        [@"dates\[1\] is 1, .* increasing"] = () => Autocall.Above(TenYears, [2, 1], 0.05, 0.03, 0.04),
        [@"exerciseTimes\[1\] is 1, .* increasing"] = () => BermudanSwaption.On(Swap, [2, 1]),
        [@"exerciseTimes\[1\] is 3.5, .* no period"] = () => CancellableSwap.ByHolder(Swap, [1, 3.5]),
        ["monitoring is continuous, .* early exercise"] = () => Bermudan.UpAndOut(0.05, TenYears),
        ["exercise rights, .* out but not in"] = () => Bermudan.UpAndIn(0.05, TenYears, Monitoring.OnDates([1])),
        ["price is 102, .* per unit of face"] = () => ExerciseSchedule.AtPrice([1], 102),
        ["prices has 1 entries, .* 2"] = () => ExerciseSchedule.AtPrices([1, 2], [1]),
        [@"noticeTimes\[0\] is 1.5, .* after its redemption"] = () => AtPar.WithNoticeTimes([1.5, 1.9]),
        ["calls has a redemption at 3, .* last payment"] = () => Bond.WithCalls(ExerciseSchedule.AtPrice([1, 3])),
        ["time is 2.5, .* before the last payment"] = () => Bond.WithSettlement(2.5),
        ["spread is 150, .* decimal"] = () => Bond.WithSpread(150),
        ["schedule is last paid at -1, .* after today"] = () => CouponBond.Fixed(0.04, Periods(1, -3, -1)),
        ["bond has calls or puts"] = () => CouponBondOption.CallOn(Bond.WithPuts(AtPar), 1, 1),
        ["price is 98, .* per unit of face"] = () => Flat.Pricer().OptionAdjustedSpread(Bond, 98),
        ["shift is 0, .* from 1E-06 to 0.05"] = () => Flat.Pricer().PriceBond(Bond, 0),

        ["leg has no fixing at time -0.5, .* WithFixings"] = () => CapFloor.CapOn(0.03, FloatingRateLeg.Term(Seasoned)),
        ["floatingLeg has no fixing at time -0.5"] = () => Flat.Value(InterestRateSwap.Payer(0.03, Seasoned)),
        ["leg has no growth .* since -0.5.* WithGrowth"] = () => CapFloor.FloorOn(0.03, Overnight),
        ["on has no fixing at time -0.1"] = () => DigitalOption.Above(0.03, TenYears, -0.1, paymentTime: 0.4),
        ["on has no fixing at time -0.25"] = () =>
            RangeAccrual.Of(0.05, Periods(1, -0.5, 0.5), TenYears.WithFixings([-0.5], [0.03]), [-0.5, -0.25], 0.02),
        ["on has no fixing at time -2"] = () =>
            Autocall.Below(TenYears.WithFixings([-1], [0.05]), [-2, -1, 1], 0.05, 0.04, 0.03, memory: true),
        [@"decided at time -0.5, .* AlreadyTouched\(time\)"] = () =>
            CapFloor.CapOn(0.03, Overnight.WithGrowth(1.02)).UpAndOut(0.05).AlreadyTouched(),
    };

    public static TheoryData<string> Patterns => [.. Calls.Keys];

    [Theory]
    [MemberData(nameof(Patterns))]
    public void TheMessageNamesTheFieldAndTheRule(string pattern) =>
        Assert.Matches(pattern, Assert.ThrowsAny<ArgumentException>(Calls[pattern]).Message);
}
