using BenchmarkDotNet.Attributes;
using HullWhite.Barriers.Benchmarks.Rivals;
using HullWhite.Barriers.Benchmarks.Workloads;

namespace HullWhite.Barriers.Benchmarks.Suite;

/// <summary>The paper's grid, the trade and the surface, from parameters to prices, by each method.</summary>
[MemoryDiagnoser]
public class MethodBenchmarks
{
    private readonly KnockOutProblem _paper = KnockOutProblem.Paper();
    private readonly KnockOutProblem _trade = KnockOutProblem.Trade();
    private readonly KnockOutProblem _surface = Problems.Surface();
    private PricingSettings _settings = Problems.OneThread;

    [ParamsAllValues]
    public PricingMethod Method { get => _settings.Method; set => _settings = _settings with { Method = value }; }

    [Benchmark]
    public double[] Paper() => _paper.Price(_settings);

    [Benchmark]
    public double[] Trade() => _trade.Price(_settings);

    [Benchmark]
    public double[] Surface() => _surface.Price(_settings);
}
