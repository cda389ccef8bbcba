using System.Diagnostics;
using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Benchmarks.Sweep;

/// <summary>A random term sheet against a finer solve and, for some seeds, against a reference and bumps.</summary>
public sealed record SheetOutcome(SweepOutcome Priced, Comparison[] Comparisons)
{
    // Choices: odd, so that ordinary and straining seeds take turns; and rare enough not to take most of the time.
    private const int SeedsPerReference = 41;
    private const int SeedsPerLadder = 43;

    // A limit: where bonds spread more widely, the references do not reach the rates that make the price.
    private const double MostBondSpread = 1.5;

    internal bool NeedsALook => !Priced.IsChecked || Priced.IsWrong || Priced.Understatement >= 10
        || Comparisons.Any(comparison => comparison.Fails);

    public static SheetOutcome Run(int seed, PricingSettings settings, bool inBook = false)
    {
        var sheet = new RandomSheet(seed);
        ReferenceCase entry = sheet.Case;
        HullWhiteModel model = entry.Model.ToModel();
        Contract[] book = Array.ConvertAll(inBook ? sheet.DrawBook() : [entry], trade => trade.ToContract());
        long start = Stopwatch.GetTimestamp();
        (Valuation value, bool isRefused) = Solve(model, book, settings);
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        bool isByPotentials = settings.Method == PricingMethod.HeatPotentials;
        PricingMethod other = isByPotentials ? PricingMethod.IntegralTransform : PricingMethod.HeatPotentials;
        Valuation fine = Solve(model, book[..1], new() { Method = other, Tolerance = 1e-12 }).Value;

        List<Comparison> comparisons = [];
        if (!isRefused && seed % SeedsPerReference == 0 && sheet.BondSpread <= MostBondSpread)
        {
            comparisons.Add(SheetChecks.AgainstReference(entry, value.Price, sheet.IsOrdinary));
        }

        if (!isRefused && seed % SeedsPerLadder == 0)
        {
            TradeResult<RiskLadder> ladder = new BarrierPricer(model, settings).LadderOfEach(book[..1])[0];
            isRefused = ladder.Error is ConvergenceException;
            comparisons.AddRange(isRefused ? [] : SheetChecks.AgainstBumps(entry, ladder.Value));
        }

        var priced = new SweepOutcome(entry.Id, settings, value, isRefused, fine, seconds);
        return new(priced with { IsOrdinary = sheet.IsOrdinary }, [.. comparisons]);
    }

    internal static (Valuation Value, bool IsRefused) Solve(
        HullWhiteModel model, Contract[] book, PricingSettings settings) =>
        new BarrierPricer(model, settings).PriceEach(book)[0] switch
        {
            { Valuation: { } value } => (value, false),
            { Error: ConvergenceException refusal } => (new Valuation(refusal.BestPrice, refusal.ErrorEstimate), true),
            var failure => throw new InvalidOperationException("A valid contract was rejected.", failure.Error),
        };
}
