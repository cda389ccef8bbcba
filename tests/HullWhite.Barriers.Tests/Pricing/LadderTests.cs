using HullWhite.Barriers.Benchmarks.Sweep;
using HullWhite.Barriers.Benchmarks.Workloads;
using HullWhite.Barriers.Reference;
using HullWhite.Barriers.Tests.Reference;

namespace HullWhite.Barriers.Tests.Pricing;

public class LadderTests
{
    private static readonly BondOption TradeCall = BondOption.Call(0.82, 5, 10);

    private static readonly Dictionary<string, (Contract Contract, bool InOnePass)> Contracts = new()
    {
        ["the trade"] = (TradeCall.UpAndOut(0.93), true),
        ["vanilla swaption"] = (Swaption.Receiver(0.03, 2.5, [3.5, 4.5, 5.5], notional: -2), true),
        ["double knock-in swaption"] = (
            Swaption.Payer(0.03, 2.5, [3.5, 4.5, 5.5]).DoubleKnockIn(0.01, 0.045)
                .WithRebate(0.01, RebateTiming.AtExpiry),
            true),
        ["cap"] = (CapFloor.Cap(0.025, 0.5, [1, 1.5, 2]).UpAndOut(0.05), true),
        ["already touched"] = (TradeCall.UpAndIn(0.93).AlreadyTouched(), true),
        ["dates"] = (TradeCall.UpAndOut(0.93, monitoring: Monitoring.OnDates([1, 2.5, 4])), true),
        ["expiry alone"] = (TradeCall.UpAndOut(0.93, monitoring: Monitoring.OnDates([5])), true),
        ["window"] = (TradeCall.UpAndOut(0.93, monitoring: Monitoring.Window(0, 3.5)), true),
        ["short rate"] = (BondOption.Call(0.9, 1.5, 5).DownAndOut(0.015, WatchedQuantity.ShortRate), true),
        ["rebate at the hit"] =
            (BondOption.Call(0.9, 1.5, 5).UpAndOut(0.93).WithRebate(0.02, RebateTiming.AtHit), true),
    };

    public static TheoryData<string> Names => [.. Contracts.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void EachBucketMatchesCentralDifferences(string name)
    {
        (Contract contract, bool inOnePass) = Contracts[name];
        Assert.Equal(inOnePass, OnePassLadder.TrySolve(Market, contract, new(1e-9)) is not null);
        RiskLadder ladder = Market.Pricer().Ladder(contract);
        Assert.Equal((18, 7), (ladder.CurvePillars.Count, ladder.VolatilityPieces.Count));
        AssertBuckets(Differences.Buckets(MarketTerms, contract), ladder);
    }

    [Theory]
    [InlineData("single-24")]
    [InlineData("double-13")]
    [InlineData("rates-15")]
    [InlineData("schedule-21")]
    [InlineData("hard-spot-1e-05-from-upper")]
    [InlineData("hard-reversion-3-for-8y")]
    public void LevelsAndMeanReversionMatchCentralDifferences(string id)
    {
        ReferenceCase entry = StoredCases.Find(id);
        entry = entry.Barrier.Lower is { Kind: "exponential" } level
            ? entry with { Barrier = entry.Barrier with { Lower = level.Scale } }
            : entry;
        static FunctionTerms? Shift(FunctionTerms? f, double size) =>
            f?.Values is { } values ? f with { Values = [.. values.Select(value => value + size)] }
            : f is null ? null
            : f.Scale + size;
        static double Price(ReferenceCase terms) => terms.Model.ToModel().Value(terms.ToOption(), tolerance: 1e-12);
        (BarrierPricer pricer, BarrierTerms barrier) = (entry.Model.ToModel().Pricer(), entry.Barrier);

        RiskLadder ladder = pricer.Ladder(entry.ToOption());
        AssertRelative(
            Differences.Derivative(
                size => Price(entry with { Barrier = barrier with { Lower = Shift(barrier.Lower, size) } }), 2e-6),
            ladder.LowerLevel,
            1e-6,
            1e-7);
        AssertRelative(
            Differences.Derivative(
                size => Price(entry with { Barrier = barrier with { Upper = Shift(barrier.Upper, size) } }), 2e-6),
            ladder.UpperLevel,
            1e-6,
            1e-7);
        double byReversion = Differences.Derivative(
            size => Price(
                entry with { Model = entry.Model with { MeanReversion = Shift(entry.Model.MeanReversion, size)! } }),
            5e-4);
        AssertRelative(byReversion, pricer.MeanReversionSensitivity(entry.ToOption()), 1e-6, 1e-9);
    }

    [Theory]
    [InlineData(CurveInterpolation.LinearZero)]
    [InlineData(CurveInterpolation.Smooth)]
    public void PillarsFollowTheInterpolation(CurveInterpolation interpolation)
    {
        double[] times = [0.5, 1, 2, 4, 6, 8], rates = [0.037, 0.035, 0.032, 0.029, 0.029, 0.03];
        HullWhiteModel Model(int pillar, double size) =>
            HullWhiteModel.FromCurve(
                DiscountCurve.FromZeroRates(
                    times, rates.Select((rate, i) => i == pillar ? rate + size : rate), interpolation),
                0.03,
                0.01);
        Assert.All(Model(0, 0).Pricer().Ladder(TradeCall.UpAndOut(0.93)).CurvePillars, (bucket, pillar) =>
            Assert.Equal(
                Differences.Derivative(
                    size => Model(pillar, size).Value(TradeCall.UpAndOut(0.93), tolerance: 1e-12), 1e-5),
                bucket,
                1e-7));
    }

    [Fact]
    public void OnePassSurvivesStrongMeanReversionOverALongLife()
    {
        var model = new ModelTerms(2, 0.01, new([30], [0.03]));
        BarrierOption option = BondOption.Call(0.9, 28, 30).DownAndOut(0.403);
        AssertBuckets(
            Differences.Buckets(model, option, step: 1e-6),
            OnePassLadder.TrySolve(model.ToModel(), option, new(1e-9))!);
    }

    [Fact]
    public void AModelFromParametersHasNoPillarsAndKeepsItsLevel()
    {
        var model = new ModelTerms(0.2, 0.01, InitialRate: 0.03, Level: 0.04);
        AssertBuckets(
            Differences.Buckets(model, Call.UpAndOut(0.9)), model.ToModel().Pricer().Ladder(Call.UpAndOut(0.9)));
    }

    /// <summary>
    /// The usual step takes this bond level below zero in its first years. That bend and the later one cancel in the
    /// odd differences.
    /// </summary>
    [Fact]
    public void ABumpShrinksPastBendsThatCancel()
    {
        ReferenceCase entry = RandomTrade.Draw(110_488_117).Case;
        (HullWhiteModel model, BarrierOption option) = (entry.Model.ToModel(), entry.ToOption());
        double expected = Differences.Derivative(
            size => model.Value(option.With(option.Condition.Shifted(size, 0)), tolerance: 1e-11), 1e-7);
        AssertRelative(expected, new Bumps(model, option, new(1e-9)).Ladder().LowerLevel, 1e-5, 0);
    }

    [Fact]
    public void ATradeThatIsTouchedTodayStaysDead()
    {
        BarrierOption option = Call.UpAndOut(0.03, WatchedQuantity.ShortRate, Monitoring.OnDates([0, 1]));
        RiskLadder ladder = Flat.Pricer().Ladder(option.WithRebate(0.1, RebateTiming.AtHit));
        Assert.Equal([0, 0, 0], [ladder.CurvePillars[0], ladder.VolatilityPieces[0], ladder.UpperLevel]);
    }

    [Fact]
    public void ALadderCanBeCancelledPartWay()
    {
        using var source = new CancellationTokenSource();
        int reads = 0;
        TimeFunction level = TimeFunction.FromFunction(_ =>
        {
            if (++reads == 100)
            {
                source.Cancel();
            }

            return 0.05;
        });
        BarrierOption option = Call.UpAndOut(level, WatchedQuantity.ShortRate);
        Assert.Throws<OperationCanceledException>(() => Market.Pricer().Ladder(option, source.Token));
        Assert.Throws<OperationCanceledException>(() => Market.Pricer().MeanReversionSensitivity(option, source.Token));
    }

    private static void AssertBuckets(double[] expected, RiskLadder ladder)
    {
        double[] buckets = [.. ladder.CurvePillars, .. ladder.VolatilityPieces];
        Assert.Equal(expected.Length, buckets.Length);
        Assert.All(buckets, (bucket, i) => AssertRelative(expected[i], bucket, 1e-6, 1e-7));
    }
}
