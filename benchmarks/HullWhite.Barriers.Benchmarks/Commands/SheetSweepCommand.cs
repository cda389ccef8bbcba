using HullWhite.Barriers.Benchmarks.Sweep;

namespace HullWhite.Barriers.Benchmarks.Commands;

/// <summary>
/// The sweep over term sheets and exercise rights. Prints a line for each contract that is refused, wrong or unchecked,
/// then a summary.
/// </summary>
public static class SheetSweepCommand
{
    /// <summary>Returns 1 if a promise of docs/accuracy.md is broken.</summary>
    public static int Run(Flags flags, TextWriter output)
    {
        int first = (int)flags.Number("--seed", 0);
        SheetOutcome[] sheets =
        [
            .. ParallelEnumerable.Range(first, Math.Max(1, (int)flags.Number("--count", 20_000))).AsOrdered()
                .Select(seed => SheetOutcome.Run(seed, flags.Settings, flags.Has("--book"))),
        ];
        foreach (SheetOutcome sheet in sheets.Where(sheet => sheet.NeedsALook))
        {
            output.WriteJson(sheet);
        }

        SweepOutcome[] prices = Array.ConvertAll(sheets, sheet => sheet.Priced);
        double[] understatements = [.. prices.Where(price => price.IsChecked).Select(price => price.Understatement)];
        Comparison[] comparisons = [.. sheets.SelectMany(sheet => sheet.Comparisons)];
        double[] seconds = [.. prices.Select(price => price.Seconds).Order()];
        int refused = prices.Count(price => price.IsRefused);
        var summary = new
        {
            Contracts = sheets.Length,
            OutsideTolerance = prices.Count(price => price.IsWrong || double.IsNaN(price.Value.Price)),
            Refused = refused,
            RefusedOrdinary = prices.Count(price => price.IsRefused && price.IsOrdinary),
            Unchecked = sheets.Length - refused - understatements.Length,
            LargestError = prices.Max(price => price.IsChecked ? price.Error : 0).Rounded(),
            EstimateCovers = understatements.Count(ratio => ratio <= 1) / (double)understatements.Length,
            WorstUnderstatement = understatements.DefaultIfEmpty().Max().Rounded(),
            Compared = comparisons.CountBy(one => one.IsSharp ? one.What : "too roughly").ToDictionary(),
            Disagreements = comparisons.Count(comparison => comparison.Fails),
            MedianMicroseconds = (1e6 * seconds[seconds.Length / 2]).Rounded(),
            SlowestSeconds = seconds[^1].Rounded(),
        };
        output.WriteJson(summary);
        bool isRight = summary is { OutsideTolerance: 0, Disagreements: 0, RefusedOrdinary: 0 }
            and { EstimateCovers: >= 0.99, WorstUnderstatement: < 10 };
        return isRight && refused <= 0.001 * sheets.Length ? 0 : 1;
    }
}
