using System.Globalization;
using BenchmarkDotNet.Running;
using HullWhite.Barriers.Benchmarks.Commands;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
try
{
    return args switch
    {
        ["cases", var file, .. var rest] =>
            CasesCommand.Run(file, new Flags(rest, "--method", "--tolerance", "--greeks"), Console.Out),
        ["ratios", .. var names] => RatiosCommand.Run(names, Console.Out),
        ["sweep", "term-sheets", .. var rest] => SheetSweepCommand.Run(
            new Flags(rest, "--count", "--seed", "--method", "--tolerance", "--book"), Console.Out),
        ["sweep", .. var rest] =>
            SweepCommand.Run(new Flags(rest, "--count", "--seed", "--method", "--tolerance", "--book"), Console.Out),
        ["plot-data", .. var names] => PlotDataCommand.Run(Console.Out, names),
        [['-', ..], ..] or [] =>
            BenchmarkSwitcher.FromAssembly(typeof(Flags).Assembly).Run(args)
                .Any(summary => summary.HasCriticalValidationErrors)
                ? 1
                : 0,
        _ => throw new FormatException("""
            Usage:
              cases FILE [--method hp|git] [--tolerance X] [--greeks]
              ratios [NAME ...]
              sweep [term-sheets] [--count N] [--seed N] [--method hp|git] [--tolerance X] [--book]
              plot-data [errors] [surface] [exercise]
              --filter PATTERN
            """),
    };
}
catch (Exception error)
    when (error is FormatException or ArgumentException or IOException or System.Text.Json.JsonException)
{
    Console.Error.WriteLine(error.Message);
    return 2;
}
