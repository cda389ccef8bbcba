namespace HullWhite.Barriers.Examples;

/// <summary>The code of the manual's page on term sheets. The EURIBOR curve and the fixings are made up.</summary>
internal static class TermSheets
{
    private const double Day = 1 / 365.0;

    public static void Run()
    {
        DiscountCurve curve = DiscountCurve.Flat(0.03).WithProjection("EURIBOR6M", DiscountCurve.Flat(0.032));
        var pricer = new BarrierPricer(HullWhiteModel.FromCurve(curve, meanReversion: 0.03, volatility: 0.01));

        var halfYears = CouponSchedule.Of(start: 1, ends: [1.5, 2, 2.5, 3, 3.5, 4]);
        var years = CouponSchedule.Of(start: 1, ends: [2, 3, 4]);
        FloatingRateLeg euribor = FloatingRateLeg.Term(halfYears, "EURIBOR6M").WithFixingLag(2 * Day);
        FloatingRateLeg overnight = FloatingRateLeg.Compounded(years.WithPaymentLag(2 * Day));

        CapFloor cap = CapFloor.CapOn(strike: 0.03, euribor);
        BarrierOption knockOutCap = cap.UpAndOut(0.045, WatchedQuantity.OwnFixings());
        BarrierOption eachCaplet = knockOutCap.PerPeriod();
        CapFloor overnightFloor = CapFloor.FloorOn(strike: 0.02, overnight);

        var swap = InterestRateSwap.Payer(fixedRate: 0.03, years, euribor);
        BarrierOption knockOutSwap = swap.UpAndOut(0.05, WatchedQuantity.OwnFixings(from: 1.9));
        Swaption swaption = Swaption.On(swap, expiry: 1 - 2 * Day);

        WatchedQuantity tenYears = WatchedQuantity.RollingSwapRate(tenor: 10);
        DigitalOption digital = DigitalOption.Above(0.04, tenYears, expiry: 2);
        IEnumerable<double> weekly = Enumerable.Range(52, 3 * 52).Select(week => week / 52.0);
        RangeAccrual range = RangeAccrual.Of(coupon: 0.05, years, tenYears, weekly, lower: 0.02, upper: 0.04);

        Autocall note = Autocall.Below(
            tenYears, dates: [1, 2, 3, 4, 5], couponAmount: 0.05, couponLevel: 0.035, callLevel: 0.025, firstCall: 2);

        var bond = CouponBond.Fixed(coupon: 0.04, CouponSchedule.Of(start: 0, ends: [1, 2, 3, 4, 5]));
        CouponBondOption bondCall = CouponBondOption.CallOn(bond, strike: 1.02, expiry: 1.5, BondPriceKind.Clean);

        var running = CouponSchedule.Of(start: -0.7, ends: [-0.2, 0.3, 0.8, 1.3]);
        FloatingRateLeg fixedBefore = FloatingRateLeg.Term(running).WithFixings([-0.7, -0.2], [0.031, 0.034]);
        BarrierOption seasonedCap = CapFloor.CapOn(strike: 0.03, fixedBefore).UpAndOut(0.045);
        CapFloor seasonedOvernight = CapFloor.CapOn(0.03, FloatingRateLeg.Compounded(running).WithGrowth(1.0064));

        Contract[] book =
        [
            cap, knockOutCap, eachCaplet, overnightFloor, swap, knockOutSwap, swaption, digital, range, note, bondCall,
            seasonedCap, seasonedOvernight,
        ];
        Console.WriteLine("Term sheets, priced as one book");
        foreach ((Contract contract, Valuation value) in book.Zip(pricer.Price(book)))
        {
            Console.WriteLine($"{value.Price,12:F9}  {contract}");
        }
    }
}
