namespace HullWhite.Barriers.Examples;

/// <summary>The 24 prices of Itkin and Muravey's example, as one book.</summary>
internal static class PaperGrid
{
    public static void Run()
    {
        var model = HullWhiteModel.FromParameters(
            initialRate: 0.07,
            meanReversion: 1.0,
            level: TimeFunction.Exponential(0.08, decay: 0.3),
            volatility: TimeFunction.Exponential(0.2, decay: 0.2));
        double[] expiries = [1 / 12.0, 0.3, 0.5, 1], strikes = [0.06, 0.08, 0.1, 0.15, 0.2, 0.3];
        Valuation[] values = new BarrierPricer(model).Price(
            from expiry in expiries
            from strike in strikes
            select BondOption.Call(strike, expiry, bondMaturity: 7).UpAndOut(0.8));

        Console.WriteLine("The paper's grid: calls on the 7-year bond, knocked out at 0.8");
        Console.WriteLine("expiry \\ strike" + string.Concat(strikes.Select(strike => $"{strike,13}")));
        foreach ((double expiry, Valuation[] row) in expiries.Zip(values.Chunk(strikes.Length)))
        {
            Console.WriteLine($"{expiry,15:F4}" + string.Concat(row.Select(value => $"{value.Price,13:F9}")));
        }

        Console.WriteLine($"largest error estimate {values.Max(value => value.ErrorEstimate):0e0}");
    }
}
