namespace HullWhite.Barriers.Examples;

/// <summary>A callable bond in issue: from a made-up clean price to its spread, duration and convexity.</summary>
internal static class CallableBond
{
    private const double Day = 1 / 365.0;

    public static void Run()
    {
        var pricer = new BarrierPricer(HullWhiteModel.FromCurve(EuroCurve.Curve, 0.03, volatility: 0.01));

        var coupons = CouponSchedule.Of(start: -0.4, ends: Enumerable.Range(0, 10).Select(year => year + 0.6));
        ExerciseSchedule calls = ExerciseSchedule.AtPrices([2.6, 3.6, 4.6, 5.6], [1.02, 1.01, 1, 1]);
        CouponBond bond = CouponBond.Fixed(coupon: 0.045, coupons)
            .WithCalls(calls.WithNotice(30 * Day))
            .WithSettlement(2 * Day);

        double spread = pricer.OptionAdjustedSpread(bond, price: 0.985);
        BondValuation value = pricer.PriceBond(bond.WithSpread(spread));
        Console.WriteLine($"A callable bond at {value.CleanPrice:F6} clean and {value.DirtyPrice:F6} dirty");
        Console.WriteLine($"spread {1e4 * spread:F2} basis points");
        Console.WriteLine($"duration {value.EffectiveDuration:F3}, convexity {value.EffectiveConvexity:F2}");

        foreach (ExerciseDate date in pricer.Exercise(bond.WithSpread(spread)).Dates)
        {
            double boundary = date.ShortRates[0].Upper;
            Console.WriteLine($"year {date.Time:F3}: short rate below {boundary:P2}, chance {date.Probability:P1}");
        }
    }
}
