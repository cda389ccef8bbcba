namespace HullWhite.Barriers.Examples;

/// <summary>A Bermudan swaption, calibrated to its co-terminals, with its boundary and chances of exercise.</summary>
internal static class Bermudan
{
    public static void Run()
    {
        DiscountCurve curve = EuroCurve.Curve;
        var years = CouponSchedule.Of(start: 1, ends: [2, 3, 4, 5, 6, 7, 8, 9, 10]);
        var swap = InterestRateSwap.Payer(fixedRate: 0.03, years);
        var bermudan = BermudanSwaption.On(swap, exerciseTimes: [1, 2, 3, 4, 5, 6, 7, 8, 9]);

        // Made-up normal volatilities, from 103 basis points at one year to 87 at nine.
        Quote QuoteOf(Swaption european) => Quote.FromNormalVolatility(european, 0.0105 - 0.0002 * european.Expiry);
        CalibrationResult fit = Calibrator.BootstrapToCoterminals(curve, meanReversion: 0.03, bermudan, QuoteOf);
        var pricer = new BarrierPricer(fit.Converged ? fit.Model : throw new InvalidOperationException(fit.Message));

        ExerciseProfile profile = pricer.Exercise(bermudan);
        Console.WriteLine($"A Bermudan payer at 3% is worth {profile.Price:F9}");
        foreach (ExerciseDate date in profile.Dates)
        {
            Console.WriteLine($"year {date.Time}: above {date.SwapRates[0].Lower:P2}, chance {date.Probability:P1}");
        }

        double dearest = pricer.Price(bermudan.Coterminals).Max(european => european.Price);
        Console.WriteLine($"its dearest European is worth {dearest:F9}");
    }
}
