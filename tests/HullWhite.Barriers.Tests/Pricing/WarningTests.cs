using HullWhite.Barriers.Reference;
using HullWhite.Barriers.Tests.Reference;

namespace HullWhite.Barriers.Tests.Pricing;

/// <summary>What a pricer says of likely slips, and that its calls can be stopped.</summary>
public class WarningTests
{
    // The bond is worth 0.81 today.
    private static readonly BondOption OnSevenYears = BondOption.Call(0.85, 2, 7);

    private static readonly WatchedQuantity TenYears = WatchedQuantity.RollingSwapRate(10);
    private static readonly double[] Quarters = [.. Enumerable.Range(1, 39).Select(quarter => quarter / 4.0)];
    private static readonly CouponSchedule Periods = CouponSchedule.Of(0, [.. Quarters, 10]);
    private static readonly CouponBond Callable =
        CouponBond.Fixed(0.04, Periods).WithCalls(ExerciseSchedule.AtPrice(Quarters));

    private static readonly CouponSchedule Years = CouponSchedule.Of(1, [2, 3]);
    private static readonly FloatingRateLeg HalfYears = FloatingRateLeg.Term(CouponSchedule.Of(1, [1.5, 2, 2.5, 3]));
    private static readonly InterestRateSwap Swap = InterestRateSwap.Payer(0.03, Years, HalfYears);

    /// <summary>Each slip, by the pattern of its warning.</summary>
    private static readonly Dictionary<string, Contract> Slips = new()
    {
        ["strike is 63, .* 0.63 for 63"] = BondOption.Call(63, 2, 7),
        ["strike is 102, .* per unit of face"] = CouponBondOption.Put(102, 1, [2, 3], [0.04, 1.04]),
        ["strike is 0.5, .* decimals"] = Swaption.Payer(0.5, 1, [2, 3]),
        ["level is 0.02, .* about 0.81.* rate"] = OnSevenYears.DownAndOut(0.02),
        ["level is 0.06, .* rate"] = OnSevenYears.DownAndOut(0.06),
        ["level is 89, .* per unit of face"] = OnSevenYears.UpAndOut(89),
        ["level is 0.9, .* decimals"] = DigitalOption.Above(0.9, TenYears, 1),
        ["callLevel is 0.25, .* decimals"] = Autocall.Below(TenYears, [1, 2], 0.05, 0.035, 0.25),
        ["put the size in the notional"] = CouponBondOption.Call(102, 1, [2, 3], [4, 104]),
        ["already touched.* knocked out.* 0.81"] = OnSevenYears.UpAndOut(0.8),
        ["already touched.* knocked in"] = OnSevenYears.DownAndIn(0.04, WatchedQuantity.ShortRate),
        ["touched by the fixing at time -0.5"] =
            OnSevenYears.UpAndOut(0.05, TenYears.WithFixings([-0.5], [0.051]), Monitoring.OnDates([-0.5, 1])),
        ["fixing at time -0.503 .* no touch"] =
            OnSevenYears.UpAndOut(0.05, TenYears.WithFixings([-0.503], [0.051]), Monitoring.OnDates([-0.5, 1])),
        ["has been called"] = Autocall.Below(TenYears.WithFixings([-1], [0.02]), [-1, 1, 2], 0.05, 0.035, 0.025),
        ["at 1.4 .* fixed leg from 2, .* floating one from 1.5"] = Swaption.On(Swap, 1.4),
        ["at 1.5 .* fixed leg from 2"] = BermudanSwaption.On(Swap, [1, 1.5, 2]),
        ["at 2.5 .* floating one from 2.5"] = CancellableSwap.ByHolder(Swap, [2, 2.5]),
        ["at 1.003 comes just after a period starts"] = Swaption.On(InterestRateSwap.Payer(0.03, Years), 1.003),
        ["different notionals"] = InterestRateSwap.Payer(0.03, Years.WithNotionals([1, 0.5]), HalfYears),
        ["from 1 to 2, but the floating one .* to 3"] =
            InterestRateSwap.Payer(0.03, CouponSchedule.Of(1, [2]), HalfYears),
        ["accrual is 365"] = CapFloor.Cap(0.03, 1, [2, 3], [365, 365]),
        ["spread is 0.5"] = CapFloor.CapOn(0.03, FloatingRateLeg.Term(Years, spread: 0.5)),
        ["coupon is 0.5"] = CouponBond.Fixed(0.5, Years),
        ["settles in 2 years"] = Callable.WithSettlement(2),
        ["not the premium"] = Callable.WithCalls(ExerciseSchedule.AtPrice([5], 0.02)),
    };

    private static readonly Dictionary<string, Func<BarrierPricer, CancellationToken, object>> Calls = new()
    {
        ["price"] = (pricer, token) => pricer.Price(OnSevenYears.UpAndOut(0.9), token),
        ["price on dates"] = (pricer, token) => pricer.Price(KnockOutSwap, token),
        ["price with rights"] = (pricer, token) => pricer.Price(Callable, token),
        ["greeks"] = (pricer, token) => pricer.Greeks(OnSevenYears.UpAndOut(0.9), token),
        ["greeks with rights"] = (pricer, token) => pricer.Greeks(Callable, token),
        ["touch probability"] = (pricer, token) => pricer.TouchProbability(KnockOutSwap, 9, token),
        ["exercise"] = (pricer, token) => pricer.Exercise(Callable, token),
        ["bond"] = (pricer, token) => pricer.PriceBond(Callable, cancellationToken: token),
        ["spread"] = (pricer, token) => pricer.OptionAdjustedSpread(Callable, 0.98, cancellationToken: token),
    };

    public static TheoryData<string> SlipPatterns => [.. Slips.Keys];

    public static TheoryData<string> CallNames => [.. Calls.Keys];

    private static BarrierOption KnockOutSwap => InterestRateSwap.Payer(0.03, Periods).UpAndOut(0.05);

    [Theory]
    [MemberData(nameof(SlipPatterns))]
    public void ASlipIsPointedOutAndStillPriced(string pattern)
    {
        Assert.Matches(pattern, Assert.Single(Flat.Pricer().Warnings(Slips[pattern])));
        Assert.True(double.IsFinite(Flat.Value(Slips[pattern])));
    }

    [Fact]
    public void OrdinaryTermsHaveNoWarning()
    {
        const double Day = 1 / 365.0;
        FloatingRateLeg adjusted = FloatingRateLeg.Term(CouponSchedule.Of(1 + Day, [1.5, 2 + 2 * Day, 2.5, 3 + Day]));
        var running = CouponSchedule.Of(-0.4, [0.6, 1.6]);
        Contract[] ordinary =
        [
            OnSevenYears.UpAndOut(0.8).AlreadyTouched(),
            OnSevenYears.DownAndOut(0.83, monitoring: Monitoring.OnDates([2])),
            Swap.UpAndOut(0.05),
            BermudanSwaption.On(InterestRateSwap.Payer(0.03, Years, adjusted), [1 - 30 * Day, 2 - 30 * Day]),
            CapFloor.CapOn(0.03, FloatingRateLeg.Term(running).WithFixings([-0.4], [0.031])).UpAndOut(0.05),
            CapFloor.FloorOn(-0.005, FloatingRateLeg.Compounded(running).WithGrowth(1.012)),
            Autocall.Below(TenYears.WithFixings([-0.5], [0.03]), [-0.5, 0.5], 0.05, 0.035, 0.025),
            RangeAccrual.Of(0.05, Years, TenYears, [1, 2], 0, 0.04),
            Callable.WithSettlement(2 * Day).WithSpread(0.08),
        ];
        Assert.All(ordinary, contract => Assert.Empty(Flat.Pricer().Warnings(contract)));
    }

    [Fact]
    public void OfTheStoredCasesOnlyThoseThatAreTouchedHaveAWarning() =>
        Assert.All(StoredCases.Names.SelectMany(CaseFile.Load), entry =>
        {
            IReadOnlyList<string> warnings = entry.Model.ToModel().Pricer().Warnings(entry.ToContract());
            if (entry.Id.StartsWith("limit-touched", StringComparison.Ordinal))
            {
                Assert.Contains("already touched", Assert.Single(warnings), StringComparison.Ordinal);
            }
            else
            {
                Assert.Empty(warnings);
            }
        });

    [Theory]
    [MemberData(nameof(CallNames))]
    public void ACallThatIsCancelledDoesNotStart(string name) =>
        Assert.Throws<OperationCanceledException>(() => Calls[name](Flat.Pricer(), new CancellationToken(true)));

    [Theory]
    [MemberData(nameof(CallNames))]
    public void ACallCanBeCancelledOnceItHasStarted(string name)
    {
        using var source = new CancellationTokenSource();
        bool hasStarted = false;
        double Discount(double time)
        {
            if (hasStarted)
            {
                source.Cancel();
            }

            return Math.Exp(-0.03 * time);
        }

        BarrierPricer pricer = HullWhiteModel.FromCurve(DiscountCurve.FromFunction(Discount), 0.1, 0.01).Pricer();
        hasStarted = true;
        Assert.Throws<OperationCanceledException>(() => Calls[name](pricer, source.Token));
    }
}
