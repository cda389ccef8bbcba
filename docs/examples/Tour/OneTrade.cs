namespace HullWhite.Barriers.Examples;

/// <summary>One trade on a market curve, by both methods.</summary>
internal static class OneTrade
{
    public static void Run()
    {
        var volatility =
            TimeFunction.PiecewiseConstant([0.5, 1, 2, 3, 5, 7], [0.011, 0.0105, 0.010, 0.0095, 0.009, 0.0085, 0.008]);
        var model = HullWhiteModel.FromCurve(EuroCurve.Curve, meanReversion: 0.03, volatility);
        BarrierOption option = BondOption.Call(strike: 0.82, expiry: 5, bondMaturity: 10).UpAndOut(0.93);

        Console.WriteLine(
            "ECB curve of 2023-10-19: a 5-year call on the 10-year bond, strike 0.82, knocked out at 0.93");
        foreach (PricingMethod method in new[] { PricingMethod.HeatPotentials, PricingMethod.IntegralTransform })
        {
            Valuation value = new BarrierPricer(model, new() { Method = method }).Price(option);
            Console.WriteLine($"{method,-18} {value.Price:F9}  error estimate {value.ErrorEstimate:0e0}");
        }
    }
}
