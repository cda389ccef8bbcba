using BenchmarkDotNet.Attributes;
using HullWhite.Barriers.Benchmarks.Workloads;
using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Benchmarks.Suite;

/// <summary>The trade with more and more kinks, by each solver, with one wall and with two.</summary>
public class SolverBenchmarks
{
    private readonly BondOption _call = BondOption.Call(0.82, 5, 10);
    private BarrierPricer? _pricer;

    [Params(5, 30, 100, 1000)]
    public int Kinks { get; set; }

    [ParamsAllValues]
    public VolterraSolver Solver { get; set; }

    [GlobalSetup]
    public void Build() =>
        _pricer = new BarrierPricer(Problems.Kinked(Kinks).Model.ToModel(), new() { Solver = Solver });

    [Benchmark]
    public Valuation OneWall() => _pricer!.Price(_call.UpAndOut(0.93));

    [Benchmark]
    public Valuation TwoWalls() => _pricer!.Price(_call.DoubleKnockOut(0.65, 0.93));
}
