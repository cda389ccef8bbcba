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

    /// <summary>With <paramref name="inBook"/>, the contract is the first of a book that shares its barrier. The finer solve takes it alone.</summary>
    public static SweepOutcome Run(int seed, PricingMethod method, bool inBook = false)
    {
        RandomTrade trade = RandomTrade.Draw(seed);
        HullWhiteModel model = trade.Case.Model.ToModel();
        BarrierOption[] book = Array.ConvertAll(inBook ? trade.DrawBook() : [trade.Case], entry => entry.ToOption());
        long start = Stopwatch.GetTimestamp();
        (Valuation value, bool isRefused) = PriceFirst(model, book, new() { Method = method });
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;

        // For one trade the automatic choice is the integral transform.
        PricingMethod other = method == PricingMethod.HeatPotentials ? PricingMethod.IntegralTransform : PricingMethod.HeatPotentials;
        return new(seed, trade.IsOrdinary, value, isRefused, PriceFirst(model, book[..1], new() { Method = other, Tolerance = FineTolerance }).Value, seconds);
    }

    private static (Valuation Value, bool IsRefused) PriceFirst(HullWhiteModel model, BarrierOption[] book, PricingSettings settings) =>
        new BarrierPricer(model, settings).PriceEach(book)[0] switch
        {
            { Valuation: { } value } => (value, false),
            { Error: ConvergenceException refusal } => (new Valuation(refusal.BestPrice, refusal.ErrorEstimate), true),
            var failure => throw new InvalidOperationException("A valid contract was rejected.", failure.Error),
        };
}
