using System.Diagnostics;
using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Benchmarks.Sweep;

/// <summary>One contract priced under some settings, and again at 1e-12 by the other method.</summary>
public sealed record SweepOutcome(
    string Id, PricingSettings Settings, Valuation Value, bool IsRefused, Valuation Fine, double Seconds)
{
    private const double FineTolerance = 1e-12;

    public bool IsOrdinary { get; init; }

    public double Error => Math.Abs(Value.Price - Fine.Price);

    /// <summary>Whether the finer solve is good enough to judge this price.</summary>
    public bool IsChecked => !IsRefused && Fine.ErrorEstimate <= Settings.Tolerance;

    /// <summary>An approximation is held to its own estimate, beyond the tolerance.</summary>
    public bool IsWrong => IsChecked && !(Error <= Settings.Tolerance + (IsApproximation ? Value.ErrorEstimate : 0));

    /// <summary>The error over the estimate, or over 1e-12 if that is larger.</summary>
    public double Understatement => IsChecked ? Error / Math.Max(Value.ErrorEstimate, FineTolerance) : 0;

    internal bool IsApproximation =>
        Settings.Scheme != QuadratureScheme.Spectral || Settings.Solver == VolterraSolver.StraightWall;

    /// <summary>
    /// A random contract under a random solver and scheme. In a book it comes first, and shares its barrier.
    /// </summary>
    public static SweepOutcome Run(int seed, PricingSettings settings, bool inBook = false)
    {
        RandomTrade trade = RandomTrade.Draw(seed);
        return Of(
            inBook ? trade.DrawBook() : [trade.Case],
            trade.DrawSettings(settings)) with
        { IsOrdinary = trade.IsOrdinary };
    }

    /// <summary>The first contract of a book. The finer solve takes it alone.</summary>
    public static SweepOutcome Of(ReferenceCase[] cases, PricingSettings settings)
    {
        HullWhiteModel model = cases[0].Model.ToModel();
        BarrierOption[] book = Array.ConvertAll(cases, entry => entry.ToOption());
        long start = Stopwatch.GetTimestamp();
        (Valuation value, bool isRefused) = PriceFirst(cases[0].Id, model, book, settings);
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;

        // For one trade the automatic choice is the integral transform.
        PricingMethod other = settings.Method == PricingMethod.HeatPotentials
            ? PricingMethod.IntegralTransform
            : PricingMethod.HeatPotentials;
        Valuation fine =
            PriceFirst(cases[0].Id, model, book[..1], new() { Method = other, Tolerance = FineTolerance }).Value;
        return new(cases[0].Id, settings, value, isRefused, fine, seconds);
    }

    private static (Valuation Value, bool IsRefused) PriceFirst(
        string id, HullWhiteModel model, BarrierOption[] book, PricingSettings settings) =>
        new BarrierPricer(model, settings).PriceEach(book)[0] switch
        {
            { Valuation: { } value } => (value, false),
            { Error: ConvergenceException refusal } => (new Valuation(refusal.BestPrice, refusal.ErrorEstimate), true),
            var failure => throw new InvalidOperationException($"{id} is valid, but was rejected.", failure.Error),
        };
}
