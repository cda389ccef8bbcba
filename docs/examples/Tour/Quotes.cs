namespace HullWhite.Barriers.Examples;

/// <summary>The code of the manual's page on calibration: from a volatility to a model, and back.</summary>
internal static class Quotes
{
    public static void Run()
    {
        DiscountCurve curve = EuroCurve.Curve;
        var swap = InterestRateSwap.Payer(fixedRate: 0.03, CouponSchedule.Of(start: 1, ends: [2, 3, 4, 5]));
        var bermudan = BermudanSwaption.On(swap, exerciseTimes: [1, 2, 3, 4]);
        CalibrationResult result = Calibrator.BootstrapToCoterminals(
            curve, meanReversion: 0.03, bermudan, swaption => Quote.FromNormalVolatility(swaption, 0.0075));
        Console.WriteLine($"Co-terminals at a normal volatility of 0.0075: {result}");

        var pricer = new BarrierPricer(result.Model);
        Swaption swaption = bermudan.Coterminals[0];
        Quote quote = Quote.FromPrice(swaption, pricer.Price(swaption).Price);
        double normal = quote.NormalVolatility(curve);
        double black = quote.ShiftedBlackVolatility(curve, shift: 0.01);
        double price = Quote.FromNormalVolatility(swaption, 0.0075).Price(curve);
        Console.WriteLine($"the first: price {price:F9}, normal volatility {normal:F6}, shifted Black {black:F6}");
    }
}
