using BenchmarkDotNet.Attributes;
using HullWhite.Barriers.Benchmarks.Workloads;

namespace HullWhite.Barriers.Benchmarks.Suite;

/// <summary>Unrelated trades on all cores.</summary>
[MemoryDiagnoser]
public class BookBenchmarks
{
    private (HullWhiteModel Model, BarrierOption[] Trades) _book;

    [Params(10_000, 100_000)]
    public int Trades { get; set; }

    [GlobalSetup]
    public void Build() => _book = Problems.Book(Trades);

    [Benchmark]
    public Valuation[] Price() => new BarrierPricer(_book.Model).Price(_book.Trades);
}
