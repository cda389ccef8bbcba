using System.Diagnostics;
using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Benchmarks.Sweep;

/// <summary>
/// One contract priced under some settings, and again at 1e-12 by the other method. On dates both are rolls, so a
/// quadrature that shares nothing with the library checks them too.
/// </summary>
public sealed record SweepOutcome(
    string Id, PricingSettings Settings, Valuation Value, bool IsRefused, Valuation Fine, double Seconds)
{
    private const double FineTolerance = 1e-12;

    // Fitted: the quadrature's own error, per unit of a price above 1.
    private const double QuadratureError = 1e-10;

    // Limits: the quadrature takes a millisecond a date, so it checks up to the first number of dates; and for one seed
    // in the second number, however many there are.
    private const int FewDates = 40;
    private const int SeedsPerLongCheck = 41;

    // Limits: the quadrature seeks a level within ±4 of the mean rate. Beyond this spread of the short rate it may lie
    // farther off, and beyond this sensitivity the bonds overflow there.
    private const double MostRateSpread = 0.2;
    private const double MostSensitivity = 150;

    // Derived: no bond of the sweep matures later than this after the expiry.
    private const double LongestTail = 15;

    // A choice: the library takes times this close as one instant, and the quadrature does not.
    private const double SameTime = 1e-9;

    public bool IsOrdinary { get; init; }

    /// <summary>The price by <see cref="DateQuadrature"/>, if that was taken.</summary>
    public double? Independent { get; init; }

    public double Error => Math.Abs(Value.Price - Fine.Price);

    /// <summary>Whether the finer solve is good enough to judge this price.</summary>
    public bool IsChecked => !IsRefused && Fine.ErrorEstimate <= Settings.Tolerance;

    /// <summary>An approximation is held to its own estimate, beyond the tolerance.</summary>
    public bool IsWrong => IsChecked
        && !(Math.Max(Error, IndependentError) <= Settings.Tolerance + (IsApproximation ? Value.ErrorEstimate : 0));

    /// <summary>The error over the estimate, or over 1e-12 if that is larger.</summary>
    public double Understatement =>
        IsChecked ? Math.Max(Error, IndependentError) / Math.Max(Value.ErrorEstimate, FineTolerance) : 0;

    /// <summary>The distance from the quadrature, beyond the error of that.</summary>
    private double IndependentError => Independent is { } price
        ? Math.Abs(Value.Price - price) - QuadratureError * Math.Max(1, Math.Abs(price))
        : 0;

    internal bool IsApproximation =>
        Settings.Scheme != QuadratureScheme.Spectral || Settings.Solver == VolterraSolver.StraightWall;

    /// <summary>
    /// A random contract under a random solver and scheme. In a book it comes first, and shares its barrier.
    /// </summary>
    public static SweepOutcome Run(int seed, PricingSettings settings, bool inBook = false)
    {
        RandomTrade trade = RandomTrade.Draw(seed);
        ReferenceCase[] cases = inBook ? trade.DrawBook() : [trade.Case];
        SweepOutcome outcome = Of(cases, trade.DrawSettings(settings));
        bool takesQuadrature = outcome.IsChecked && cases[0].Barrier.Dates is { } dates
            && (dates.Length <= FewDates || seed % SeedsPerLongCheck == 0)
            && !IsExplosive(trade) && !HasNearTimes(cases[0], dates);
        return outcome with
        {
            IsOrdinary = trade.IsOrdinary,
            Independent = takesQuadrature ? DateQuadrature.Price(cases[0]) : null,
        };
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

    private static bool IsExplosive(RandomTrade trade) => trade.RateSpread > MostRateSpread
        || -trade.Case.Model.ToModel().AffineB(0, trade.Case.Payoff.Expiry + LongestTail) > MostSensitivity;

    /// <summary>Whether a date nearly meets another, or a jump of a level or of the forward rate.</summary>
    private static bool HasNearTimes(ReferenceCase entry, double[] dates)
    {
        double[] jumps =
        [
            .. entry.Barrier.Lower?.Times ?? [],
            .. entry.Barrier.Upper?.Times ?? [],
            .. entry.Barrier.On.Kind == "shortRate" ? entry.Model.Curve?.Times ?? [] : [],
        ];
        return dates.Zip(dates[1..], (date, next) => next - date).Any(gap => gap < SameTime)
            || jumps.Any(jump => dates.Any(date => date != jump && Math.Abs(date - jump) < SameTime));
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
