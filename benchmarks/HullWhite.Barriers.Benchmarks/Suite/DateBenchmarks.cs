using BenchmarkDotNet.Attributes;
using HullWhite.Barriers.Benchmarks.Rivals;
using HullWhite.Barriers.Benchmarks.Workloads;
using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Benchmarks.Suite;

/// <summary>The trade, watched on evenly spaced dates.</summary>
public class DateBenchmarks
{
    private static readonly ModelTerms Model = KnockOutProblem.Trade().Model;
    private static readonly FunctionTerms FaintSigma = new("piecewiseConstant", Times: [0.5], Values: [0.01, 1e-8]);

    private readonly BarrierPricer _pricer = new(Model.ToModel());
    private readonly BarrierPricer _faint = new((Model with { Volatility = FaintSigma }).ToModel());

    [Params(25, 250, 2500, 50_000)]
    public int Dates { get; set; }

    [Benchmark]
    public Valuation Price() => _pricer.Price(Trade());

    /// <summary>Each date leaves a band of rebate that no later variance smooths.</summary>
    [Benchmark]
    public Valuation WithRebateAndFaintVolatility() => _faint.Price(Trade().WithRebate(0.01, RebateTiming.AtHit));

    private BarrierOption Trade() => BondOption.Call(0.82, 5, 10)
        .UpAndOut(0.93, monitoring: Monitoring.OnDates(Problems.Steps(0, 5, Dates + 1)[1..]));
}
