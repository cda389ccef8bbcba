using System.Diagnostics;
using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Benchmarks.Sweep;

/// <summary>One random contract priced at the default tolerance, and again a thousand times finer by the other method.</summary>
public sealed record SweepOutcome(int Seed, bool IsOrdinary, Valuation Value, bool IsRefused, Valuation Fine, double Seconds)
{
    public const double Tolerance = 1e-9;
    private const double FineTolerance = 1e-12;

    public double Error => Math.Abs(Value.Price - Fine.Price);

    /// <summary>Whether the finer solve is good enough to judge this price.</summary>
    public bool IsChecked => !IsRefused && Fine.ErrorEstimate <= Tolerance;

    public bool IsWrong => IsChecked && !(Error <= Tolerance);

    /// <summary>The error over the estimate, or over 1e-12 if that is larger.</summary>
    public double Understatement => IsChecked ? Error / Math.Max(Value.ErrorEstimate, 1e-12) : 0;

    public static SweepOutcome Run(int seed, PricingMethod method)
    {
        RandomTrade trade = RandomTrade.Draw(seed);
        (HullWhiteModel model, BarrierOption option) = (trade.Case.Model.ToModel(), trade.Case.ToOption());
        long start = Stopwatch.GetTimestamp();
        (Valuation value, bool isRefused) = Price(model, option, new() { Method = method });
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;

        // For one trade the automatic choice is the integral transform.
        PricingMethod other = method == PricingMethod.HeatPotentials ? PricingMethod.IntegralTransform : PricingMethod.HeatPotentials;
        return new(seed, trade.IsOrdinary, value, isRefused, Price(model, option, new() { Method = other, Tolerance = FineTolerance }).Value, seconds);
    }

    private static (Valuation Value, bool IsRefused) Price(HullWhiteModel model, BarrierOption option, PricingSettings settings)
    {
        try
        {
            return (new BarrierPricer(model, settings).Price(option), false);
        }
        catch (ConvergenceException refusal)
        {
            return (new Valuation(refusal.BestPrice, refusal.ErrorEstimate), true);
        }
    }
}
