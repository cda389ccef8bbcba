using QLNet;

namespace HullWhite.Barriers.Examples;

/// <summary>A knock-out swap and an autocall, from QLNet's dates, calendars and two curves.</summary>
internal static class TradesFromQLNet
{
    private const string Index = "EURIBOR6M";
    private const double Notional = 10_000_000;
    private const double FixedRate = 0.03;
    private const double BasisPoint = 1e-4;

    // Made up: EURIBOR's zero rates lie this far above the discount curve's.
    private const double Basis = 0.002;

    private static readonly Date Today = new(19, Month.October, 2023);
    private static readonly TARGET Target = new();
    private static readonly Date Spot = Target.advance(Today, 2, TimeUnit.Days);
    private static readonly Actual365Fixed Clock = new();

    // QLNet's curves throw past their last pillar, which is the day on which the swap ends.
    private static readonly Date[] Pillars = [.. EuroCurve.Times.Where(years => years <= 10).Select(AfterSpot)];

    public static void Run()
    {
        Settings.setEvaluationDate(Today);
        YieldTermStructure discounting = TheirCurve(0), forwarding = TheirCurve(Basis);
        DiscountCurve curve = OurCurve(discounting).WithProjection(Index, OurCurve(forwarding));
        var pricer = new BarrierPricer(HullWhiteModel.FromCurve(curve, meanReversion: 0.03, volatility: 0.01));

        var euribor = new Euribor6M(new Handle<YieldTermStructure>(forwarding));
        Schedule yearly = Every(12), halfYearly = Every(6);
        var bondBasis = new Thirty360(Thirty360.Thirty360Convention.BondBasis);
        FloatingRateLeg floating = FloatingRateLeg.Term(Periods(halfYearly, euribor.dayCounter()), Index)
            .WithFixingTimes(halfYearly.dates().SkipLast(1).Select(euribor.fixingDate).Select(Time));
        var swap = InterestRateSwap.Payer(FixedRate, Periods(yearly, bondBasis), floating, Notional);

        var theirs = new VanillaSwap(
            VanillaSwap.Type.Payer, Notional, yearly, FixedRate, bondBasis, halfYearly, euribor, 0, new Actual360());
        theirs.setPricingEngine(new DiscountingSwapEngine(new Handle<YieldTermStructure>(discounting)));
        double vanilla = pricer.Price(swap).Price;
        Console.WriteLine($"A 10-year payer swap at 3% on 10 million: {vanilla:N2}, and by QLNet {theirs.NPV():N2}");
        if (Math.Abs(vanilla - theirs.NPV()) > pricer.Settings.Tolerance * Notional)
        {
            throw new InvalidOperationException("The two libraries do not value the same swap.");
        }

        Show("The same, knocked out when EURIBOR fixes at 5% or above", pricer, swap.UpAndOut(0.05));

        WatchedQuantity swapRate = WatchedQuantity.RollingSwapRate(tenor: 5, floatingPeriod: 0.5).WithIndex(Index);
        Date[] payments = [.. yearly.dates().Skip(1).Take(4)];
        Autocall note = Autocall
            .Below(
                swapRate,
                dates: payments.Select(payment => Time(Target.advance(payment, -5, TimeUnit.Days))),
                couponAmount: 0.05,
                couponLevel: 0.035,
                callLevel: 0.025,
                memory: true,
                notional: Notional)
            .WithPaymentTimes(payments.Select(Time));
        Show("A 4-year note: 5% if the 5-year swap rate is at most 3.5%, called if it is at most 2.5%", pricer, note);
    }

    /// <summary>One day count turns every date into a time. It must be that of the curves.</summary>
    private static double Time(Date date) => Clock.yearFraction(Today, date);

    private static CouponSchedule Periods(Schedule schedule, DayCounter dayCount)
    {
        List<Date> dates = schedule.dates();
        IEnumerable<double> accruals = dates.Zip(dates.Skip(1), (start, end) => dayCount.yearFraction(start, end));
        return CouponSchedule.Of(Time(dates[0]), dates.Skip(1).Select(Time), accruals);
    }

    private static DiscountCurve OurCurve(YieldTermStructure theirs) =>
        DiscountCurve.FromFunction(time => theirs.discount(time), knots: Pillars.Select(Time));

    private static InterpolatedZeroCurve<Linear> TheirCurve(double basis)
    {
        double[] rates = [.. EuroCurve.ZeroRates.Take(Pillars.Length).Select(rate => rate + basis)];
        return new([Today, .. Pillars], [rates[0], .. rates], Clock, new Linear());
    }

    private static Date AfterSpot(double years) => Target.advance(Spot, (int)Math.Round(12 * years), TimeUnit.Months);

    private static Schedule Every(int months) => new MakeSchedule()
        .from(Spot).to(Spot + new Period(10, TimeUnit.Years)).withTenor(new Period(months, TimeUnit.Months))
        .withCalendar(Target).withConvention(BusinessDayConvention.ModifiedFollowing).value();

    private static void Show(string title, BarrierPricer pricer, Contract contract)
    {
        Console.WriteLine($"{title}: {pricer.Price(contract).Price:N2}");
        RiskLadder ladder = pricer.Ladder(contract);
        Console.WriteLine($"  per basis point{"discount",14}{Index,14}");
        foreach ((Date pillar, double discount, double projection)
            in Pillars.Zip(ladder.CurvePillars, ladder.Projections[Index].Pillars))
        {
            Console.WriteLine(
                $"  {(DateTime)pillar,15:yyyy-MM-dd}{BasisPoint * discount,14:N2}{BasisPoint * projection,14:N2}");
        }

        Console.WriteLine($"  {"volatility",15}{BasisPoint * ladder.VolatilityPieces[0],14:N2}");
    }
}
