using BenchmarkDotNet.Attributes;
using HullWhite.Barriers.Benchmarks.Rivals;
using HullWhite.Barriers.Benchmarks.Workloads;
using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Benchmarks.Suite;

/// <summary>Contracts that can end early, in the trade's model, beside a knock-out on the bond's call dates.</summary>
public class ExerciseBenchmarks
{
    private readonly BarrierPricer _pricer = new(KnockOutProblem.Trade().Model.ToModel());
    private readonly Autocall _note = TermSheets.Note();
    private readonly BermudanSwaption _bermudan = TermSheets.Bermudan();
    private readonly CouponBond _callable = TermSheets.WeekdayCallable();
    private readonly BarrierOption _knockOut = TermSheets.WeekdayKnockOut();

    [Benchmark]
    public Valuation Note() => _pricer.Price(_note);

    [Benchmark]
    public Valuation Bermudan() => _pricer.Price(_bermudan);

    [Benchmark]
    public Valuation WeekdayCallable() => _pricer.Price(_callable);

    [Benchmark]
    public Valuation WeekdayKnockOut() => _pricer.Price(_knockOut);
}
