using HullWhite.Barriers.Benchmarks.Sweep;

namespace HullWhite.Barriers.Benchmarks.Commands;

/// <summary>
/// Prices random contracts and checks each by the other method, and the ladders of a sample against bumps. Prints a
/// line for each that is refused, wrong or unchecked, then a summary.
/// </summary>
public static class SweepCommand
{
    // A choice: a ladder's check costs some forty prices. A prime, so that the sample has every kind of seed.
    private const int SeedsPerLadder = 47;

    /// <summary>Returns 1 if a promise of docs/accuracy.md is broken.</summary>
    public static int Run(Flags flags, TextWriter output)
    {
        int first = (int)flags.Number("--seed", 0);
        PricingSettings settings = flags.Settings;
        var outcomes = new SweepOutcome[Math.Max(1, (int)flags.Number("--count", 100_000))];
        var ladders = new LadderCheck[]?[outcomes.Length];
        Parallel.For(0, outcomes.Length, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, i =>
        {
            outcomes[i] = SweepOutcome.Run(first + i, settings, flags.Has("--book"));
            ladders[i] = (first + i) % SeedsPerLadder == 0 ? LadderCheck.Run(first + i, settings) : [];
        });
        foreach (SweepOutcome outcome
            in outcomes.Where(outcome => !outcome.IsChecked || outcome.IsWrong || outcome.Understatement >= 10))
        {
            output.WriteJson(outcome);
        }

        LadderCheck[] bumps = [.. ladders.SelectMany(checks => checks ?? [])];
        foreach (LadderCheck bump in bumps.Where(bump => bump.IsWrong))
        {
            output.WriteJson(bump);
        }

        SweepOutcome[] judged = [.. outcomes.Where(outcome => outcome.IsChecked)];
        double[] seconds = [.. outcomes.Select(outcome => outcome.Seconds).Order()];
        var summary = new
        {
            Contracts = outcomes.Length,
            NotANumber = outcomes.Count(outcome => double.IsNaN(outcome.Value.Price)),
            OutsideTolerance = outcomes.Count(outcome => outcome.IsWrong),
            Refused = outcomes.Count(outcome => outcome.IsRefused),
            RefusedOrdinary = outcomes.Count(outcome => outcome.IsRefused && outcome.IsOrdinary),
            Unchecked = outcomes.Count(outcome => !outcome.IsRefused && !outcome.IsChecked),
            LargestError = judged.Where(
                outcome => !outcome.IsApproximation).Select(outcome => outcome.Error).DefaultIfEmpty().Max().Rounded(),
            EstimateCovers = judged.Count(outcome => outcome.Understatement <= 1) / (double)judged.Length,
            WorstUnderstatement = judged.Select(outcome => outcome.Understatement).DefaultIfEmpty().Max().Rounded(),
            CheckedByQuadrature = outcomes.Count(outcome => outcome.Independent is not null),
            Ladders = ladders.Count(checks => checks is not []),
            LaddersRefused = ladders.Count(checks => checks is null),
            BumpsChecked = bumps.Count(bump => bump.IsChecked),
            BumpsUnchecked = bumps.Count(bump => !bump.IsChecked),
            BumpsMissed = bumps.Count(bump => bump.IsWrong),
            MedianMicroseconds = (1e6 * seconds[seconds.Length / 2]).Rounded(),
            SlowestSeconds = seconds[^1].Rounded(),
        };
        output.WriteJson(summary);
        bool isRight = summary is { NotANumber: 0, OutsideTolerance: 0, BumpsMissed: 0 }
            and { EstimateCovers: >= 0.99, WorstUnderstatement: < 10 };
        return isRight && summary.RefusedOrdinary == 0 && summary.Refused <= 0.001 * outcomes.Length ? 0 : 1;
    }
}
