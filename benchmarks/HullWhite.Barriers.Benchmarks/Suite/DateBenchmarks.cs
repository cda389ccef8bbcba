using BenchmarkDotNet.Attributes;
using HullWhite.Barriers.Benchmarks.Rivals;
using HullWhite.Barriers.Benchmarks.Workloads;
using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Benchmarks.Suite;

/// <summary>The trade, watched on evenly spaced dates.</summary>
public class DateBenchmarks
{
    private readonly BarrierPricer _pricer = new(KnockOutProblem.Trade().Model.ToModel());

    [Params(25, 250, 2500, 50_000)]
    public int Dates { get; set; }

    [Benchmark]
    public Valuation Price() => _pricer.Price(
        BondOption.Call(0.82, 5, 10).UpAndOut(
            0.93, monitoring: Monitoring.OnDates(Problems.Steps(0, 5, Dates + 1)[1..])));
}
