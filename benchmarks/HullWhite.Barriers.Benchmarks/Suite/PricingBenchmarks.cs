using BenchmarkDotNet.Attributes;
using HullWhite.Barriers.Benchmarks.Rivals;
using HullWhite.Barriers.Benchmarks.Workloads;
using HullWhite.Barriers.Reference;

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
    public void Build() => _pricer = new BarrierPricer(Problems.Kinked(Kinks).Model.ToModel(), new() { Solver = Solver });

    [Benchmark]
    public Valuation OneWall() => _pricer!.Price(_call.UpAndOut(0.93));

    [Benchmark]
    public Valuation TwoWalls() => _pricer!.Price(_call.DoubleKnockOut(0.65, 0.93));
}

/// <summary>The trade, watched on evenly spaced dates.</summary>
public class DateBenchmarks
{
    private readonly BarrierPricer _pricer = new(KnockOutProblem.Trade().Model.ToModel());

    [Params(25, 250, 2500)]
    public int Dates { get; set; }

    [Benchmark]
    public Valuation Price() => _pricer.Price(BondOption.Call(0.82, 5, 10).UpAndOut(0.93, monitoring: Monitoring.OnDates(Problems.Steps(0, 5, Dates + 1)[1..])));
}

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
