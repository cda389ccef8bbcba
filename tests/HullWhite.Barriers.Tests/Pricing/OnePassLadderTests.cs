using HullWhite.Barriers.Benchmarks.Workloads;
using HullWhite.Barriers.Heat;

namespace HullWhite.Barriers.Tests.Pricing;

public class OnePassLadderTests
{
    private static readonly SolverSettings Settings = new(1e-9);
    private static readonly BondOption Option = BondOption.Call(0.85, 3, 7);
    private static readonly CapFloor Cap = CapFloor.Cap(0.025, 0.5, Problems.Steps(1, 3, 5), notional: -3);
    private static readonly Monitoring Monthly = Monitoring.OnDates(Problems.Steps(1 / 12.0, 2.5, 30));
    private static readonly WatchedQuantity ShortRate = WatchedQuantity.ShortRate;
    private static readonly WatchedQuantity SixMonths = WatchedQuantity.SimpleRate(0.5);
    private static readonly TimeFunction Stepped = TimeFunction.PiecewiseConstant([0.7, 1.8], [0.88, 0.93, 0.91]);
    private static readonly TimeFunction Sigma = TimeFunction.PiecewiseConstant([1.2], [0.01, 0.008]);

    private static readonly Dictionary<string, HullWhiteModel> Models = new()
    {
        ["steps"] = HullWhiteModel.FromCurve(ReadmeCurve, 0.03, Sigma),
        ["lines"] = HullWhiteModel.FromCurve(
            DiscountCurve.FromZeroRates([1, 2, 5, 10], [0.035, 0.032, 0.029, 0.030], CurveInterpolation.Smooth),
            TimeFunction.PiecewiseConstant([1.5], [-0.05, 0.2]),
            TimeFunction.PiecewiseLinear([0.5, 2], [0.012, 0.009])),
    };

    private static readonly Dictionary<string, Contract> Contracts = new()
    {
        ["window"] = Option.UpAndOut(0.91, monitoring: Monitoring.Window(0.6, 2.2)),
        ["late window, knock-in"] = Option.DownAndIn(0.82, monitoring: Monitoring.Window(1.1, 3)),
        ["steps"] = Option.UpAndOut(Stepped),
        ["dates"] = Option.DoubleKnockOut(0.78, Stepped, monitoring: Monthly),
        ["dates minutes apart"] = Option.UpAndOut(0.91, monitoring: Monitoring.OnDates([0.8, 0.80001, 2.4])),
        ["dates, knock-in with a rebate"] =
            Option.UpAndIn(0.9, monitoring: Monthly).WithRebate(0.02, RebateTiming.AtExpiry),
        ["rebate at the hit"] = Option.DoubleKnockOut(0.76, 0.93).WithRebate(0.05, RebateTiming.AtHit),
        ["rebate at the hit, steps"] = Option.UpAndOut(Stepped).WithRebate(0.05, RebateTiming.AtHit),
        ["rebate at the hit, window"] =
            Option.UpAndOut(0.91, monitoring: Monitoring.Window(0.6, 2.2)).WithRebate(0.05, RebateTiming.AtHit),
        ["rebate at the hit, dates"] = Option.UpAndOut(0.9, monitoring: Monthly).WithRebate(0.05, RebateTiming.AtHit),
        ["short rate"] = Option.DoubleKnockOut(0.012, 0.055, ShortRate),
        ["short rate, dates"] = Option.DownAndOut(0.02, ShortRate, Monitoring.OnDates([0.4, 1.3, 2.7])),
        ["one-touch"] = BarrierOption.OneTouch(3, ShortRate, RebateTiming.AtHit, upper: 0.045),
        ["cap"] = Cap.UpAndOut(0.05),
        ["cap on its fixings"] = Cap.UpAndOut(0.045, monitoring: Monitoring.OnDates(Problems.Steps(0.5, 2.5, 5))),
        ["cap, knock-in"] = Cap.UpAndIn(0.045, monitoring: Monthly),
        ["autocall, knock-in"] = Note(memory: false).UpAndIn(0.05, SixMonths),
        ["autocall with memory, steps"] =
            Note(memory: true).DoubleKnockOut(0.005, TimeFunction.PiecewiseConstant([1, 1.3], [0.06, 0.05, 0.045])),
        ["autocall, short rate in a window"] = Note(memory: true).UpAndOut(0.05, ShortRate, Monitoring.Window(1, 2.2)),
        ["swaption"] = Swaption.Payer(0.03, 3, [4, 5, 6]).UpAndOut(0.045, monitoring: Monthly),
    };

    public static TheoryData<string> Names => [.. Contracts.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void EveryBucketMatchesBumps(string name) =>
        Assert.All(Models.Values, model => AssertMatchesBumps(model, Contracts[name]));

    [Theory]
    [InlineData("steps")]
    [InlineData("dates")]
    [InlineData("rebate at the hit, dates")]
    [InlineData("rebate at the hit")]
    [InlineData("rebate at the hit, steps")]
    [InlineData("rebate at the hit, window")]
    [InlineData("one-touch")]
    [InlineData("autocall, knock-in")]
    [InlineData("autocall with memory, steps")]
    [InlineData("autocall, short rate in a window")]
    public void AStretchOfZeroVolatilityNeedsNoBumps(string name) => AssertMatchesBumps(
        HullWhiteModel.FromCurve(ReadmeCurve, 0.03, TimeFunction.PiecewiseConstant([0.9, 1.6], [0.01, 0, 0.01])),
        Contracts[name]);

    /// <summary>The bond drifts up to its level before there is any variance, even from right beside it.</summary>
    [Theory]
    [InlineData(0.02)]
    [InlineData(1e-9)]
    public void ATouchThatIsCertainHasItsClosedForm(double gap)
    {
        TimeFunction late = TimeFunction.PiecewiseConstant([2], [0, 0.01]);
        double level = Math.Exp(-0.03 * 7 + gap), value = Math.Exp(-gap);
        BarrierOption option = BarrierOption.OneTouch(3, WatchedQuantity.BondPrice(7), RebateTiming.AtHit, null, level);
        RiskLadder? ladder =
            OnePassLadder.TrySolve(HullWhiteModel.FromCurve(DiscountCurve.Flat(0.03), 0.1, late), option, Settings);

        // The value is today's price of the bond over the level.
        Assert.NotNull(ladder);
        Assert.Equal(-value / level, ladder.UpperLevel, 1e-9);
        Assert.Equal(-7 * value, ladder.CurvePillars[0], 1e-8);
    }

    /// <summary>The walls sweep all that is left from both sides, and meet.</summary>
    [Fact]
    public void ACorridorThatDriftsShutWithoutVolatilityNeedsNoBumps() => AssertMatchesBumps(
        HullWhiteModel.FromCurve(ReadmeCurve, 0.03, TimeFunction.PiecewiseConstant([0.3], [0.004, 0])),
        Option.DoubleKnockOut(TimeFunction.PiecewiseLinear([0.5, 1.5], [0.79, 0.82]), 0.84)
            .WithRebate(0.05, RebateTiming.AtHit));

    /// <summary>
    /// With no variance between its dates, the forward swap rate meets its level at one place on all.
    /// </summary>
    [Fact]
    public void TriggersThatCoincideCountOnce() => AssertMatchesBumps(
        HullWhiteModel.FromCurve(ReadmeCurve, 0.03, TimeFunction.PiecewiseConstant([0.9, 2.1], [0.01, 0, 0.01])),
        Autocall.Above(
            WatchedQuantity.SwapRate(3, [4, 5]), Problems.Steps(0.5, 3, 6), 0.02, 0.025, 0.035, memory: true));

    /// <summary>The reward is steep enough for several spells: on dates, too steep for one roll.</summary>
    [Theory]
    [InlineData(0.1, 0.2, 10, false)]
    [InlineData(-0.1, 0.08, 22, true)]
    public void ARewardUnderSeveralMeasuresNeedsNoBumps(double reversion, double sigma, double expiry, bool isOnDates)
    {
        Monitoring? monitoring = isOnDates ? Monitoring.OnDates(Problems.Steps(expiry / 7, expiry, 7)) : null;
        AssertMatchesBumps(
            HullWhiteModel.FromCurve(FlatCurve, reversion, sigma),
            BarrierOption.OneTouch(expiry, ShortRate, RebateTiming.AtHit, -0.1, 0.4, monitoring));
    }

    /// <summary>The bond is so volatile that it falls to such a level within days.</summary>
    [Fact]
    public void ATinyLevelOnABondHasItsDerivative()
    {
        const double Level = 1e-150;
        HullWhiteModel model = HullWhiteModel.FromCurve(FlatCurve, -0.13, 0.057);
        static Contract Touch(double logMove) =>
            BarrierOption.OneTouch(1, WatchedQuantity.BondPrice(51), RebateTiming.AtHit, Level * Math.Exp(logMove));
        double expected = Differences.Derivative(move => model.Value(Touch(move), tolerance: 1e-11), 1);
        Assert.InRange(expected, 1e-7, 1e-5);
        Assert.Equal(expected, Level * model.Pricer().Ladder(Touch(0)).LowerLevel, 1e-9);
    }

    [Fact]
    public void EachBucketSaysItsTime()
    {
        RiskLadder steps = Models["steps"].Pricer().Ladder(Option), lines = Models["lines"].Pricer().Ladder(Option);
        Assert.Equal([1, 2, 5, 10], steps.CurveTimes);
        Assert.Equal([1.2, double.PositiveInfinity], steps.VolatilityTimes);
        Assert.Equal([0.5, 2], lines.VolatilityTimes);

        RiskLadder flat = Flat.Pricer().Ladder(Option);
        Assert.Equal((1, 1), (flat.CurveTimes.Count, flat.CurvePillars.Count));
        Assert.Equal([double.PositiveInfinity], flat.VolatilityTimes);
        Assert.Empty(HullWhiteModel.FromParameters(0.03, 0.1, 0.04, 0.01).Pricer().Ladder(Option).CurveTimes);
    }

    [Theory]
    [InlineData("dates")]
    [InlineData("short rate")]
    public void AFunctionCurveHasTheBucketsOfThePillarsThatItCopies(string name)
    {
        double[] times = [1, 2, 5, 10];
        RiskLadder expected = Models["steps"].Pricer().Ladder(Contracts[name]);
        DiscountCurve[] curves =
        [
            DiscountCurve.FromFunction(ReadmeCurve.Discount, times),
            DiscountCurve.FromFunction(ReadmeCurve.Discount).WithBuckets(times),
            ReadmeCurve.WithBuckets([3]).WithBuckets(times),
        ];
        Assert.All(curves, curve =>
        {
            HullWhiteModel model = HullWhiteModel.FromCurve(curve, 0.03, Sigma);
            RiskLadder? ladder = OnePassLadder.TrySolve(model, Contracts[name], Settings);
            Assert.NotNull(ladder);
            Assert.Equal(times, ladder.CurveTimes);
            AssertSame(expected, ladder);
        });
    }

    [Fact]
    public void NamedBucketsKeepThePriceAndAddUpToAParallelShift()
    {
        Contract contract = Contracts["cap on its fixings"];
        HullWhiteModel model = HullWhiteModel.FromCurve(ReadmeCurve.WithBuckets([0.7, 1.5, 2.2]), 0.03, Sigma);
        RiskLadder ladder = AssertMatchesBumps(model, contract);
        Assert.Equal([0.7, 1.5, 2.2], ladder.CurveTimes);
        Assert.Equal(Models["steps"].Value(contract), model.Value(contract), 1e-12);
        Assert.Equal(Models["steps"].Pricer().Ladder(contract).CurvePillars.Sum(), ladder.CurvePillars.Sum(), 1e-8);
        Assert.Throws<ArgumentException>(() => ReadmeCurve.WithBuckets([2, 1]));
    }

    private static Autocall Note(bool memory) =>
        Autocall.Below(SixMonths, Problems.Steps(0.5, 2.5, 5), 0.02, couponLevel: 0.035, callLevel: 0.02, 1, memory);

    private static RiskLadder AssertMatchesBumps(HullWhiteModel model, Contract contract)
    {
        RiskLadder? ladder = OnePassLadder.TrySolve(model, contract, Settings);
        Assert.NotNull(ladder);
        Assert.NotEqual(0, ladder.MeanReversion);
        AssertSame(new Bumps(model, contract, Settings).Ladder(), ladder);
        return ladder;
    }

    private static void AssertSame(RiskLadder expected, RiskLadder actual)
    {
        static double[] All(RiskLadder ladder) =>
        [
            .. ladder.CurvePillars,
            .. ladder.VolatilityPieces,
            ladder.LowerLevel,
            ladder.UpperLevel,
            ladder.MeanReversion,
        ];
        Assert.Equal(All(expected).Length, All(actual).Length);
        Assert.All(All(actual), (bucket, i) => AssertRelative(All(expected)[i], bucket, 1e-6, 1e-7));
    }
}
