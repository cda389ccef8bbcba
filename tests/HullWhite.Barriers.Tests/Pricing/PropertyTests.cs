using CsCheck;
using HullWhite.Barriers.Benchmarks.Sweep;
using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Numerics;
using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Tests.Pricing;

/// <summary>
/// Properties over the sweep's random models, contracts and schedules. The generator is seeded, so every run sees the
/// same cases.
/// </summary>
public class PropertyTests
{
    private const double Tolerance = 1e-9;

    // The sweep's ordinary trades, where nothing may be refused, without their rebates.
    private static readonly Gen<ReferenceCase> KnockOuts =
        Gen.Int[0, 100_000_000].Select(n => RandomTrade.Draw(4 * n).Case)
            .Select(entry => entry with { Barrier = entry.Barrier with { Knock = "out", Rebate = 0 } });

    [Fact]
    public void AKnockOutLiesBetweenZeroAndItsVanillaAndItsKnockInMakesUpTheRest() => ForAll(KnockOuts, entry =>
    {
        double vanilla = entry.Model.ToModel().Value(entry.Payoff.ToPayoff());
        double knockIn = Price(entry with { Barrier = entry.Barrier with { Knock = "in" } });
        Assert.All(BothMethods, method =>
        {
            Solution knockOut = Unclamped(entry, method);
            Assert.InRange(knockOut.Value, -knockOut.Error, vanilla + knockOut.Error + 1e-15);
            Assert.Equal(vanilla, knockOut.Value + knockIn, 2 * Tolerance);
        });
    });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheMethodsAgreeOverTheWholeRange(bool inBook) => ForAll(Gen.Int[0, int.MaxValue], seed =>
    {
        var settings =
            new PricingSettings { Method = BothMethods[seed % 2], Tolerance = Math.Pow(10, -5 - 2 * (seed % 3)) };
        SweepOutcome outcome = SweepOutcome.Run(seed, settings, inBook);
        Assert.False(
            outcome.IsWrong || outcome.Understatement >= 10 || (outcome.IsRefused && outcome.IsOrdinary),
            outcome.ToString());
    });

    [Fact]
    public void AKnockOutRisesAsItsLevelMovesAway() => ForAll(KnockOuts.Select(Gen.Double[1e-6, 0.02]), item =>
    {
        (ReferenceCase entry, double size) = item;
        BarrierTerms wider =
            entry.Barrier with { Lower = Shift(entry.Barrier.Lower, -size), Upper = Shift(entry.Barrier.Upper, size) };
        Assert.True(Price(entry with { Barrier = wider }) >= Price(entry) - 2 * Tolerance);
    });

    [Fact]
    public void ThePriceIsContinuousAsTheBarrierPassesTheSpot() => ForAll(KnockOuts, entry =>
    {
        double spot = entry.Model.ToModel().Pricer().SpotValue(entry.ToOption().Condition.On);
        var barrier = new BarrierTerms(entry.Barrier.On, "out", Rebate: 0.1, RebateAt: "hit");
        double At(double distance) => Price(entry with { Barrier = barrier with { Upper = spot + distance } });
        Assert.Equal(0.1, At(-1e-12));
        Assert.Equal(0.1, At(1e-12), 1e-6);
    });

    [Fact]
    public void ThePriceIsContinuousAsMeanReversionPassesZero() =>
        ForAll(KnockOuts.Where(entry => entry.Model.Curve is not null), entry =>
    {
        double At(double reversion) => Price(entry with { Model = entry.Model with { MeanReversion = reversion } });
        Assert.All([-1e-12, 1e-12], reversion => Assert.Equal(At(0), At(reversion), 2 * Tolerance));
    });

    [Fact]
    public void ABookIsItsTradesPricedOneByOne() => ForAll(KnockOuts.Select(Gen.Double[0.05, 1].Array[1, 12]), item =>
    {
        (ReferenceCase entry, double[] shares) = item;
        double first = entry.Barrier.Window?[1] ?? entry.Barrier.Dates?[^1] ?? 0;
        BarrierOption[] book =
        [
            .. shares.Select((share, i) => (entry with
            {
                Payoff = entry.Payoff with
                {
                    Expiry = Math.Min(double.Lerp(first, entry.Payoff.Expiry, share), entry.Payoff.Expiry),
                    Strike = entry.Payoff.Strike * (1 - 0.01 * i),
                },
                Barrier = entry.Barrier with
                {
                    Knock = i % 3 == 0 ? "in" : "out",
                    Rebate = 0.01 * (i % 2),
                    RebateAt = i % 4 == 1 ? "hit" : "expiry",
                },
            }).ToOption()),
        ];
        HullWhiteModel model = entry.Model.ToModel();
        Assert.All(
            model.Pricer().Price(book), (value, i) => Assert.Equal(model.Value(book[i]), value.Price, 2 * Tolerance));
    });

    [Fact]
    public void ThreadsThatShareAFreshModelMatchASerialRun() => ForAll(KnockOuts, entry =>
    {
        Contract[] contracts =
            [entry.ToOption(), .. Enumerable.Range(1, 7).Select(k => BondOption.Call(0.9, 4 * k, 4 * k + 3))];
        (HullWhiteModel shared, HullWhiteModel own) = (entry.Model.ToModel(), entry.Model.ToModel());
        Assert.Equal(
            contracts.Select(contract => own.Value(contract)),
            contracts.AsParallel().AsOrdered().WithDegreeOfParallelism(4).Select(contract => shared.Value(contract)));
    });

    private static double Price(ReferenceCase entry, PricingMethod method = PricingMethod.Automatic) =>
        entry.Model.ToModel().Value(entry.ToOption(), method);

    /// <summary>A knock-out as the heat layer gives it, before the pricer holds it between 0 and its vanilla.</summary>
    private static Solution Unclamped(ReferenceCase entry, PricingMethod method)
    {
        using var arena = new Arena();
        HullWhiteModel model = entry.Model.ToModel();
        BarrierOption option = entry.ToOption();
        ModelPoint horizon = model.AtHorizon(option.Expiry);
        using var maker = new ClaimMaker(model, horizon, arena);
        maker.Add(option.Payoff, option.Payoff.Decisions[0]);
        Solution[] value = [default];
        var walls = new ModelWalls(model, option.Condition, horizon, options: [option]);
        HeatEngine.Solve(walls, maker.Claims, new SolverSettings(Tolerance, method), arena, value);
        return value[0];
    }

    private static FunctionTerms? Shift(FunctionTerms? level, double size) =>
        level is null
            ? null
            : level with { Scale = level.Scale + size, Values = level.Values?.Select(value => value + size).ToArray() };

    /// <summary>CsCheck's own seed fixes only the first case, so the cases are drawn from one seeded stream.</summary>
    private static void ForAll<T>(Gen<T> generator, Action<T> property)
    {
        var stream = new PCG(1, 2020);
        Assert.All(Enumerable.Range(0, 150).Select(index => generator.Generate(stream, null, out _)), property);
    }
}
