namespace HullWhite.Barriers.Examples;

/// <summary>The whole way: a curve, swaption volatilities, calibration, a knock-out swaption and its risk.</summary>
internal static class FromQuotesToRisk
{
    private const double BasisPoint = 1e-4;

    public static void Run()
    {
        // Made-up normal volatilities of at-the-money swaptions on 5-year swaps.
        (double Expiry, double Volatility)[] market = [(1, 0.0105), (2, 0.0101), (3, 0.0097), (5, 0.0091)];
        var rates = new BarrierPricer(HullWhiteModel.FromCurve(EuroCurve.Curve, meanReversion: 0, volatility: 0));
        IEnumerable<Quote> quotes =
            from point in market
            let forward = rates.SpotValue(WatchedQuantity.SwapRate(point.Expiry, Payments(point.Expiry)))
            select Quote.FromNormalVolatility(
                Swaption.Payer(forward, point.Expiry, Payments(point.Expiry)), point.Volatility);

        CalibrationResult fit = Calibrator.BootstrapVolatility(EuroCurve.Curve, meanReversion: 0.03, quotes);
        if (!fit.Converged)
        {
            throw new InvalidOperationException(fit.Message);
        }

        var pricer = new BarrierPricer(fit.Model);
        BarrierOption option =
            Swaption.Payer(strike: 0.03, expiry: 3, Payments(3), notional: 10_000_000).UpAndOut(0.05);
        Console.WriteLine("A 3-year payer swaption at 3% on 10 million, knocked out if its swap rate reaches 5%");
        Console.WriteLine(
            $"price {pricer.Price(option).Price:N2} (vanilla {pricer.Price(option.Payoff).Price:N2}), "
            + $"chance of a touch {pricer.TouchProbability(option, 3):P1}");

        RiskLadder ladder = pricer.Ladder(option);
        Console.WriteLine("per basis point of");
        foreach ((double time, double bucket)
            in EuroCurve.Times.Zip(ladder.CurvePillars).Where(pillar => pillar.Second != 0))
        {
            Console.WriteLine($"  the zero rate at {time,2}{BasisPoint * bucket,23:N2}");
        }

        for (int i = 0; i < market.Length; i++)
        {
            double vega = BasisPoint * ladder.VolatilityPieces[i];
            Console.WriteLine($"  the volatility {fit.Volatilities[i]:F5} to {market[i].Expiry}{vega,15:N2}");
        }

        Console.WriteLine($"  the barrier level{BasisPoint * ladder.UpperLevel,25:N2}");
    }

    private static double[] Payments(double start) => [.. Enumerable.Range(1, 5).Select(year => start + year)];
}
